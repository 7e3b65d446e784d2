using SwarmActors.Core.Labs;
using SwarmActors.Core.Safety;
using SwarmActors.Tests.Safety;
using SwarmActors.VirtualLab.Room;

namespace SwarmActors.Tests.Labs;

/// <summary>The radio, from guarded commands to the cars and back, in virtual time.</summary>
public class RadioTests
{
    private const string Four =
        "{duration: 4, defaults: {behaviour: seek}, crowds: [{count: 4, layout: circle, layout_radius: 0.6, goals: [[0, 0]]}]}";
    private const string Slow = "mode: api1, send: unicast, baud: 9600, timeout: 1";

    public static TheoryData<string> Radios =>
        [
            "mode: api1",
            "mode: api2",
            "mode: api2, send: unicast",
            "mode: api2, firmware: zigbee",
            "mode: api1, firmware: digimesh, send: broadcast, baud: 115200, timeout: 0.25",
            "mode: transparent",
            "mode: api2, baud: 9600, timeout: 0.3",
        ];

    [Theory]
    [MemberData(nameof(Radios))]
    public void The_budget_is_kept_and_is_not_much_too_cautious(string radio)
    {
        var bench = Spreading(radio);
        Assert.Empty(TimingFaults.Of(bench.Run));

        // Each tick's speed is its own, so the frame that a car obeys tells when it was decided.
        var trial = bench.Prepare();
        var budget = bench.Run.Budget!;
        var hardware = bench.HardwareInterface.For(trial, isTrial: true);
        var guard = new Guard(trial with { Guarded = false });
        var poses = new Poses([.. trial.ListBodies().Select(body => body.Start with { Heading = 0 })], []);
        var delays = new List<double>();
        var acting = new int[4];
        bench.AfterStep = now =>
        {
            foreach (var (id, car) in bench.Room.Cars.Index().Where(car => car.Item.Acting.A != acting[car.Index]))
                delays.Add(now - (1 + ((acting[id] = car.Acting.A) - 1) * 0.01));
        };
        for (var tick = 0; tick < 300; tick++)
        {
            hardware.Read(tick);
            hardware.Send(
                guard.Filter(poses, [.. Enumerable.Repeat(new Vec2((tick + 1.5) / 1000, 0), 4)], [], stop: false),
                poses,
                []
            );
            bench.Advance(0.01);
        }

        Assert.InRange(delays.Max(), 0.1 * budget.Delay, budget.Delay);
        Assert.InRange(delays.Count / 4 / 3.0, 0.95 / budget.Interval, 1.15 / budget.Interval);
        Assert.DoesNotContain(bench.Inspect(), finding => finding.IsFault);
        Assert.All(trial.Cars, car => Assert.Equal(budget.Delay, car.Vehicle.Delay));
    }

    [Fact]
    public async Task Commands_do_not_queue_in_a_slow_line_and_a_stop_leaves_within_one_frame_time()
    {
        var bench = Spreading(Slow);
        bench.At(2.003, bench.HardwareInterface.Disarm);
        var run = await bench.RunAsync();

        var byteTime = bench.Run.Lab.Radio!.SecondsPerByte;
        Assert.All(bench.Written.Zip(bench.Written.Skip(1)), pair =>
            Expect.AtLeast(pair.Item1.Bytes.Length * byteTime - 0.0011, pair.Item2.At - pair.Item1.At)
        );
        var (at, bytes) = bench.Written.First(write => write.At >= 2.003);
        Assert.Equal((CarFrame.Everyone, FrameKind.Stop), FramesIn(bytes).Select(frame => (frame.Address, frame.Kind)).Single());
        Expect.AtMost(bytes.Length * byteTime + 0.007, at - 2.003);
        Assert.All([0, 1, 2, 3], car => Assert.True(bench.BrakesAfter(2, car) < 0.1 && bench.StandsBetween(2.1, 5, car)));
        Assert.Equal((Outcome.Stopped, 300), (run.Summary.Outcome, run.Tally.DisarmedTicks));
    }

    [Fact]
    public async Task One_cars_stop_goes_before_the_other_cars_commands()
    {
        var bench = Spreading(Slow);
        bench.Tamper = (time, shots) =>
            time > 2 ? VirtualTimeLab.Alter(shots, "car3", shot => shot with { IsHidden = true }) : shots;
        var run = await bench.RunAsync();

        var decided = 1 + run.Frames.Find(frame => frame.Tick > 50 && frame.Sent[2] == Vec2.Zero)!.Tick * 0.01;
        var first = bench.Written.First(write =>
            write.At > decided + 1e-6 || (write.At > decided - 1e-6 && FramesIn(write.Bytes)[0].Kind == FrameKind.Stop)
        );
        Assert.Equal((3, FrameKind.Stop), FramesIn(first.Bytes).Select(frame => (frame.Address, frame.Kind)).Single());
    }

    [Fact]
    public void A_command_that_has_waited_too_long_is_never_sent()
    {
        var bench = Spreading("mode: api1");
        var trial = bench.Prepare();
        var hardware = bench.HardwareInterface.For(trial, isTrial: true);
        var poses = new Poses([.. trial.ListBodies().Select(body => body.Start)], []);
        var commands = new Guard(trial).Filter(poses, [.. trial.Cars.Select(car => car.Start.Position)], [], stop: false);

        hardware.Read(0);
        bench.Advance(bench.Run.Budget!.Shelf + 0.002);
        hardware.Send(commands, poses, []);
        bench.Advance(0.1);
        Assert.DoesNotContain(bench.Driving, cars => cars.Contains(true));

        hardware.Read(1);
        hardware.Send(commands, poses, []);
        bench.Advance(0.05);
        Assert.Equal([true, true, true, true], bench.Driving[^1]);
    }

    [Fact]
    public async Task A_lab_that_was_never_armed_sends_only_stops_and_arming_lets_the_run_go_on()
    {
        var bench = new VirtualTimeLab(TestEngine.Load(FieldFaultTests.Pair(2)));
        bench.Advance(1);
        bench.At(3.001, bench.Arm);
        var trial = bench.Run.StartingAt(bench.Places);
        var run = await TestEngine.RunAsync(trial, bench.Options(trial));

        Assert.All(bench.Written.Where(write => write.At <= 3).SelectMany(write => FramesIn(write.Bytes, escaped: true)), frame =>
            Assert.Equal(FrameKind.Stop, frame.Kind)
        );
        Assert.Equal(Outcome.Arrived, run.Summary.Outcome);
        Assert.InRange(run.Tally.DisarmedTicks, 200, 201);
    }

    [Fact]
    public async Task A_corrupt_status_frame_delays_no_command()
    {
        var clean = Spreading("mode: api1");
        var troubled = Spreading("mode: api1");
        troubled.At(2, () => troubled.HardwareInterface.ReceiveRadio(Convert.FromHexString("7E00078B4EFF7E00000029")));
        await Task.WhenAll(clean.RunAsync(), troubled.RunAsync());

        Expect.AtLeast(300, clean.Written.Count);
        Assert.Equal(
            clean.Written.Select(write => (write.At, Convert.ToHexString(write.Bytes))),
            troubled.Written.Select(write => (write.At, Convert.ToHexString(write.Bytes)))
        );
    }

    [Theory]
    [MemberData(nameof(Radios))]
    public async Task When_the_host_falls_silent_every_car_brakes_within_its_time_out_and_50_ms(string radio)
    {
        var bench = Spreading(radio);
        bench.At(2, () => bench.HardwareInterface.Attach(null));
        await bench.RunAsync();

        var limit = bench.Run.Lab.Radio!.Timeout + Math.Max(0.05, bench.Run.Budget!.Flight);
        Assert.All([0, 1, 2, 3], car => Expect.AtMost(limit, bench.BrakesAfter(2, car)));
    }

    [Theory]
    [InlineData("mecanum", "mode: api2")]
    [InlineData("ackermann", "mode: transparent")]
    [InlineData("differential", "mode: api1, send: unicast")]
    public async Task Real_and_simulated_cars_that_ram_each_other_over_a_bad_radio_are_never_at_fault(
        string vehicle,
        string radio
    )
    {
        var results = await CrowdMeasures.ForSeedsAsync(12, async seed =>
        {
            var lab = VirtualTimeLab.LabWith(
                radio,
                rest: $"wheelchair: {{subject: chair}}\ncars: [{string.Join(", ", new[] { 1, 2, 4, 6 }.Select(n => $"{{name: car{n}, address: {n}}}"))}]"
            );
            var bench = new VirtualTimeLab(
                RammingScenario.For(seed, $"defaults.vehicle={vehicle}"),
                lab,
                new VirtualLabConditions(Loss: 0.15, Occlusion: 0.05, Seed: seed)
            );
            var run = await bench.RunAsync();
            Assert.Null(run.Summary.Reason);
            Assert.Equal((0, 0), (bench.Contacts.Count(contact => contact.AtFault), run.Tally.Contacts));
            return run.Tally;
        });

        Expect.AtLeast(12 * 1000, results.Sum(tally => tally.Interventions));
        Expect.AtLeast(12, results.Sum(tally => tally.GoalsPassed));
    }

    private static VirtualTimeLab Spreading(string radio)
    {
        var scenario = TestEngine.Load(Four);
        scenario = scenario with { Cars = [.. scenario.Cars.Select(car => car with { Goals = [car.Start.Position * 9] })] };
        return new VirtualTimeLab(scenario, VirtualTimeLab.LabWith(radio, rest: VirtualTimeLab.Cars));
    }

    private static List<CarFrame> FramesIn(byte[] bytes, bool escaped = false)
    {
        List<CarFrame> frames = [];
        new CarFrameReader().Read(CaptureTests.Frames(escaped, bytes).Single().Data.AsSpan(), frames.Add);
        return frames;
    }
}
