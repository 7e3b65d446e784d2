using SwarmActors.Core.Labs;
using SwarmActors.Core.Tracking;
using SwarmActors.VirtualLab.Room;

namespace SwarmActors.Tests.Labs;

/// <summary>Runs with onboard cars, whose compiled firmware is in simavr behind the virtual lab.</summary>
[Trait("Tier", "Slow")]
public sealed class OnboardLabTests(FirmwareBench bench, Xunit.Abstractions.ITestOutputHelper output)
    : IClassFixture<FirmwareBench>,
        IDisposable
{
    private readonly Scratch _scratch = new();
    private readonly List<EmulatedChip> _chips = [];

    public void Dispose()
    {
        _chips.ForEach(chip => chip.Dispose());
        _scratch.Dispose();
    }

    // In the second, the wheelchair drives through the flock and stops for nobody, so the guard clamps more.
    [SkippableTheory]
    [InlineData("seed=1", 0.5)]
    [InlineData("wheelchair.path=[[2, 1.5], [-2, 2]]", 0.1)]
    public async Task Six_cars_flock_with_the_wheelchair_while_a_fifth_of_the_packets_are_lost(
        string change,
        double leastOwnShare
    )
    {
        var lab = await StartAsync(
            TestEngine.Load("onboard-flock", "duration=12", change),
            new VirtualLabConditions { Loss = 0.2 }
        );

        var run = await RunAsync(lab);

        var choices = run.Frames.SelectMany(frame => frame.Notes.Readings!.Choices).ToList();
        var trial = lab.Written.FindAll(packet => packet.At is > 2 and <= 12);
        var commands =
            trial.Sum(packet =>
                FramesIn(packet.Bytes).Count(frame => frame is { Address: 1, Kind: FrameKind.Limits or FrameKind.Stop })
            ) / 10.0;
        var load = trial.Sum(packet => packet.Bytes.Length) / 10.0 * lab.Run.Lab.Radio!.SecondsPerByte;
        var paths = lab
            .Run.Scenario.Cars.Select(
                (_, id) =>
                    run.Frames.Zip(run.Frames.Skip(1), (a, b) => (b.States[id].Position - a.States[id].Position).Length).Sum()
            )
            .ToList();
        output.WriteLine(
            $"{commands} Hz, {load:P0} of the line, least gaps {lab.Room.LeastGap}, paths {string.Join(' ', paths.Select(path => $"{path:0.0}"))}"
        );
        output.WriteLine(string.Join(", ", choices.CountBy(choice => choice.Kind)));
        Assert.Empty(TimingFaults.Of(lab.Run));
        Assert.Equal((Outcome.Duration, null), (run.Summary.Outcome, run.Summary.Reason));
        Assert.DoesNotContain(lab.Contacts, contact => contact.AtFault);
        Expect.AtLeast(20, commands);
        Expect.AtMost(1, load);
        Assert.All(paths, path => Expect.AtLeast(1.5, path));
        Expect.AtLeast(leastOwnShare, run.Tally.OwnChoices / (double)choices.Count);
        Assert.Null(await Recorded.VerifyAsync(_scratch["run.db"]));
    }

    [SkippableFact]
    public async Task An_onboard_and_a_hosted_mecanum_car_pass_each_other_and_arrive()
    {
        const string Passing = """
            defaults: {behaviour: social-force, speed: 0.5}
            cars:
              - {name: red, start: [-1, 0], heading_deg: 130, goals: [1, 0], compute: onboard}
              - {name: green, start: [1, 0], goals: [-1, 0]}
            """;
        var lab = await StartAsync(TestEngine.Load(Passing, "duration=12"), new VirtualLabConditions());

        var run = await RunAsync(lab);

        var choices = run.Frames.SelectMany(frame => frame.Notes.Readings!.Choices).ToList();
        output.WriteLine(string.Join(", ", choices.CountBy(choice => choice.Kind)));
        Assert.Equal((Outcome.Arrived, 0), (run.Summary.Outcome, lab.Contacts.Count));
        Assert.Equal([0], choices.Select(choice => choice.Car).Distinct());
        Assert.Contains(choices, choice => choice.Kind == ChoiceKind.Own);
        Assert.Equal(130 * Math.PI / 180, lab.Room.StateOf("red").Heading, 0.1);
    }

    private static List<CarFrame> FramesIn(byte[] bytes)
    {
        List<CarFrame> frames = [];
        new Gateways.Radio.ApiFrameReader(escaped: true).Read(bytes, packet =>
            new CarFrameReader().Read(packet.Data.AsSpan(), frames.Add)
        );
        return frames;
    }

    private Task<Trace> RunAsync(VirtualTimeLab lab)
    {
        var trial = lab.Prepare();
        return Recorded.RunAsync(_scratch["run.db"], trial, lab.Options(trial));
    }

    private async Task<VirtualTimeLab> StartAsync(Scenario scenario, VirtualLabConditions conditions)
    {
        Firmware.SkipWithoutTools();
        var spec = VirtualTimeLab.Open(File.ReadAllText(Path.Combine(TestPaths.Repository, "config/labs/onboard.yaml"))).Lab;
        var lab = new VirtualTimeLab(scenario, scenario.Wheelchair is null ? spec with { Wheelchair = null } : spec, conditions);
        foreach (var (id, car) in lab.Room.Cars.Index().Where(car => scenario.Cars[car.Index].IsOnboard))
        {
            var isSteered = scenario.Cars[id].Vehicle.Rolls;
            var defines =
                $"-DONBOARD=1 {EmulatedChip.Encoders} -DTIMEOUT_MS=150 -DADDRESS={car.Spec.Address} -DSTEERED={(isSteered ? 1 : 0)}";
            _chips.Add(new EmulatedChip(await bench.BuildAsync("sim", ""), await bench.BuildAsync("car", defines), isSteered));
            lab.Room.Radio!.Connect(car, _chips[^1], () => lab.Room.Now);
        }

        return lab;
    }
}
