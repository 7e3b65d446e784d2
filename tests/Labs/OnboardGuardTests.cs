using SwarmActors.Core.Labs;
using SwarmActors.Core.Tracking;
using SwarmActors.Gateways.Radio;
using SwarmActors.Recording.Journal;
using SwarmActors.Scenarios.Labs;
using SwarmActors.VirtualLab.Room;

namespace SwarmActors.Tests.Labs;

/// <summary>What the host does about onboard cars, whatever their firmware chooses.</summary>
public sealed class OnboardGuardTests : IDisposable
{
    private static readonly string LabPath = Path.Combine(TestPaths.Repository, "config/labs/onboard.yaml");

    private readonly Scratch _scratch = new();

    public void Dispose() => _scratch.Dispose();

    [Fact]
    public async Task A_car_that_reports_a_command_outside_its_limits_ends_the_run()
    {
        var lab = Start(new VirtualLabConditions(), "duration=3");
        lab.Room.Radio!.Connect(lab.Room.Cars[0], new OversteppingChip(), () => lab.Room.Now);

        var run = await lab.RunAsync();

        Assert.Contains("red reports a command outside the guard's limits", run.Summary.Reason);
        Expect.AtMost(30, run.Tally.Ticks);
    }

    [Fact]
    public async Task The_journal_holds_each_choice_and_a_replay_finds_a_forged_one()
    {
        var lab = Start(new VirtualLabConditions(), "duration=2");
        var trial = lab.Prepare();
        var run = await Recorded.RunAsync(_scratch["run.db"], trial, lab.Options(trial));
        Assert.Null(await Recorded.VerifyAsync(_scratch["run.db"]));

        // The virtual cars obey the middle of their limits, which is the guard's command.
        var choices = run.Frames.SelectMany(frame => frame.Notes.Readings!.Choices).ToList();
        Expect.AtLeast(200, choices.Count);
        Assert.All(choices, choice => Expect.AtMost(0.0015, (run.Frames[choice.Tick].Sent[choice.Car] - choice.Command).Length));
        (await Tool.RunAsync("export", _scratch["run.db"], "--out", _scratch["tables/"])).Succeeded();
        Assert.Equal(choices.Count + 1, File.ReadLines(_scratch["tables/onboard.csv"]).Count());

        Recorded.Forge<TicksRecorded>(_scratch["run.db"], 3, batch =>
            batch with
            {
                Notes = [.. batch.Notes.Select(noted => noted with { Notes = Faster(noted.Notes) })],
            }
        );
        Assert.Equal(
            run.Frames.Skip(100).First(frame => !frame.Notes.Readings!.Choices.IsEmpty).Tick,
            (await Recorded.VerifyAsync(_scratch["run.db"]))?.Tick
        );

        static TickNotes Faster(TickNotes notes) =>
            notes with
            {
                Readings = notes.Readings! with
                {
                    Choices = [.. notes.Readings.Choices.Select(choice => choice with { Command = new Vec2(2, 0) })],
                },
            };
    }

    [Fact]
    public async Task The_emergency_stop_overtakes_the_broadcast()
    {
        var lab = Start(new VirtualLabConditions(), "duration=2");
        lab.At(1.7, () => lab.HardwareInterface.Stop(StopSource.Ros));

        await lab.RunAsync();

        // One packet may be on the line. The stop then crosses two lines.
        Assert.All(Enumerable.Range(0, 6), car => Expect.AtMost(0.06, lab.BrakesAfter(1.7, car)));
    }

    [Theory]
    [InlineData("", "defaults.behaviour=pedestrian", "red cannot compute onboard: its behaviour is pedestrian")]
    [InlineData("", "defaults.behaviour.scale=9", "its scale is too large")]
    [InlineData("", "defaults.vehicle=differential", "only mecanum and ackermann")]
    [InlineData("", "cars.red.goals=[[0, 0], [1, 1]]", "knows one goal")]
    [InlineData("", "defaults.senses.range=1", "does not limit its senses")]
    [InlineData("", "defaults.pid.kp=50", "its pid is too large")]
    [InlineData("", "obstacles=[{at: [-1, 0], size: [0.1, 3]}]", "unlike obstacle1")]
    [InlineData("mode: transparent", "seed=1", "need an XBee that broadcasts")]
    [InlineData("timeout: 0.1", "seed=1", "lengthen radio.timeout")]
    public async Task What_the_firmware_or_the_radio_cannot_do_is_refused(string radio, string change, string message)
    {
        var text = File.ReadAllText(LabPath);
        var lab = _scratch.Write(
            "lab.yaml",
            radio == ""
                ? text
                : text.Replace(radio.StartsWith("mode", StringComparison.Ordinal) ? "mode: api2" : "timeout: 0.15", radio)
        );

        var result = await Tool.RunAsync("run", "onboard-flock", "--lab", lab, "--set", change, "--no-record");

        Assert.Contains(message, result.Error);
        Assert.Equal(2, result.Status);
    }

    [Fact]
    public void A_steered_car_that_needs_the_hosts_trim_is_refused()
    {
        var lab = LabFile.Open(LabPath).Lab;
        var trimmed = lab.Cars.SetItem(
            0,
            lab.Cars[0] with
            {
                Calibration = lab.Cars[0].Calibration! with { SteeringTrim = -0.1 },
            }
        );

        var faults = OnboardFaults.Of(LabRun.Of(TestEngine.Load("onboard-flock"), lab with { Cars = trimmed }));

        Assert.Contains("red cannot compute onboard: its steering needs a trim", Assert.Single(faults));
    }

    [Fact]
    public void A_car_whose_firmware_cannot_compute_is_found_before_the_run()
    {
        var lab = new VirtualTimeLab(TestEngine.Load("onboard-flock"), LabFile.Open(LabPath).Lab, actual: run =>
            LabRun.Of(TestEngine.Load("onboard-flock", "cars.blue.compute=host"), run.Lab)
        );

        lab.Advance(2);

        Assert.Contains(
            "the firmware of blue cannot compute onboard",
            Assert.Single(lab.Inspect(), finding => finding.IsFault).Text
        );
    }

    private static VirtualTimeLab Start(VirtualLabConditions conditions, params string[] changes) =>
        new(TestEngine.Load("onboard-flock", changes), LabFile.Open(LabPath).Lab, conditions);

    /// <summary>Reports 3 mm/s more than its limits allow.</summary>
    private sealed class OversteppingChip : ICarChip
    {
        public event Action<byte[]>? Wrote;

        public void Receive(byte[] bytes) =>
            new ApiFrameReader(escaped: true).Read(bytes, packet => new CarFrameReader().Read(packet.Data.AsSpan(), Take));

        public void Bump() { }

        public CarFrame RunUntil(double seconds) => default;

        private void Take(CarFrame frame)
        {
            var choice = frame with
            {
                Kind = FrameKind.Choice,
                A = frame.A + (frame.C >> 7 & 0x7F) * 10 + 3,
                C = (int)ChoiceKind.Own,
            };
            if (frame is { Address: 1, Kind: FrameKind.Limits })
                Wrote?.Invoke((new ApiFrame(ApiType.Send16) { Data = [.. choice.Encode()] }).Encode(escaped: true));
        }
    }
}
