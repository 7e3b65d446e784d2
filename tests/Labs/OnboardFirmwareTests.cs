using System.Globalization;
using SwarmActors.Core.Behaviours;
using SwarmActors.Core.Labs;
using SwarmActors.Core.Maths;
using SwarmActors.Core.Safety;
using SwarmActors.Core.Tracking;
using SwarmActors.Gateways.Radio;

namespace SwarmActors.Tests.Labs;

/// <summary>One onboard car's compiled firmware in simavr, against the C# behaviours and against its limits.</summary>
[Trait("Tier", "Slow")]
public sealed class OnboardFirmwareTests(FirmwareBench bench, Xunit.Abstractions.ITestOutputHelper output)
    : IClassFixture<FirmwareBench>
{
    private const int Cases = 150;
    private const int MillisecondsPerCase = 100;

    // A force under this, in SI units, is compared with it and not with itself.
    private const double LeastForce = 0.05;

    private const string Alone = "{arena: none, cars: [{start: [0, 0], heading_deg: 0, speed: 0.6, behaviour: stay-within}]}";

    [SkippableTheory]
    [InlineData("mecanum", 1)]
    [InlineData("ackermann", 2)]
    public async Task The_fixed_point_forces_are_within_2_percent_of_the_hosts_and_fit_the_chip(string vehicle, int seed)
    {
        var (defines, symbols, sizes) = await BuildAsync(vehicle);
        var random = new Random(seed);
        List<(int, string)> script = [(0, $"profile {symbols["onboard_choose"]}")];
        List<(string Model, Intent Intent)> expected = [];
        for (var index = 0; index < Cases; index++)
        {
            var model = OnboardSettings.Models[index % 3];
            var scenario = RandomScene(random, vehicle, model);
            var command = new Vec2(random.Next(1, 800), vehicle == "mecanum" ? random.Next(-500, 500) : 0) / 1000;
            var at = 20 + index * MillisecondsPerCase;
            script.AddRange(Send(at, [.. WorldOf(scenario), Limits(2 * index + 1, command), Limits(2 * index + 2, command)]));
            script.Add((at + MillisecondsPerCase - 1, $"peek {symbols["last_intent"]} 3"));
            expected.Add((model, HostsIntent(scenario, command)));
        }

        var run = await bench.RunAsync(defines, script);

        var errors = expected
            .Zip(run.Events("memory"), (host, chip) => (host.Model, Error: ErrorOf(host.Intent, chip.Values)))
            .ToLookup(each => each.Model, each => each.Error);
        var calls = run.Events("call");
        var (cycles, stack) = (calls.Max(call => call.Values[0]), calls.Max(call => call.Values[1]));
        output.WriteLine(string.Join(", ", errors.Select(model => $"{model.Key} {model.Max():P2}")));
        output.WriteLine($"{cycles} cycles at most, flash {sizes[0] + sizes[1]}, RAM {sizes[1] + sizes[2]} + {stack} of stack");
        Assert.Equal((Cases, 2 * Cases), (errors.Sum(model => model.Count()), calls.Count));
        Assert.All(errors, model => Expect.AtMost(0.02, model.Max()));
        Expect.AtMost(RadioBudget.OnboardStepTime * 1000, cycles / Firmware.CyclesPerMillisecond);
        Expect.AtMost(32_256, sizes[0] + sizes[1]);
        Expect.AtMost(2048 * 3 / 4, sizes[1] + sizes[2] + stack);
    }

    // Alone, it wants 0.6 m/s straight ahead.
    [SkippableTheory]
    [InlineData("mecanum", true, 0.5, 0.1, 0.2, 600, 0, ChoiceKind.Own)]
    [InlineData("mecanum", true, 0.2, 0.3, 0.1, 300, 200, ChoiceKind.Clamped)]
    [InlineData("mecanum", true, 0.2, 0.3, 1.27, 600, 0, ChoiceKind.Own)]
    [InlineData("mecanum", false, 0.2, 0.3, 1, 200, 300, ChoiceKind.Host)]
    [InlineData("ackermann", true, 0.3, -0.2, 0.05, 350, -150, ChoiceKind.Clamped)]
    [InlineData("ackermann", true, -0.3, 0.4, 0, -300, 400, ChoiceKind.Clamped)]
    public async Task A_car_keeps_to_its_limits_reports_its_choice_and_stops_when_they_are_stale(
        string vehicle,
        bool isTold,
        double x,
        double y,
        double margin,
        int a,
        int b,
        ChoiceKind kind
    )
    {
        var (defines, _, _) = await BuildAsync(vehicle);
        var world = WorldOf(TestEngine.Load(Alone, $"defaults.vehicle={vehicle}"));

        // The poses go on, and the limits do not.
        var run = await bench.RunAsync(
            defines,
            [
                .. Send(20, isTold ? world : []),
                .. Send(100, [Limits(9, new Vec2(x, y), margin)]),
                .. Send(150, world),
                (300, "end"),
            ]
        );

        var report = Assert.Single(FramesSentIn(run));
        Assert.Equal((FrameKind.Choice, 9, kind), (report.Kind, report.Sequence, (ChoiceKind)report.C));
        Assert.InRange(report.A, a - 1, a + 1);
        Assert.InRange(report.B, b - 1, b + 1);
        Assert.Equal(
            Math.Sign(vehicle == "mecanum" ? a + b : a),
            Math.Sign(run.Outputs(195, 195)[0][vehicle == "mecanum" ? 1 : 0])
        );
        Assert.All(run.Outputs(206, 300), outputs => Assert.Equal([0, 0], outputs[..2]));
    }

    [SkippableFact]
    public async Task A_car_takes_the_hosts_command_until_it_has_all_settings_of_a_new_behaviour()
    {
        var (defines, _, _) = await BuildAsync("mecanum");
        var next = WorldOf(TestEngine.Load(Alone, "cars[0].behaviour=social-force"))
            .FindAll(frame => (frame.Sequence & 15) != 7 || frame.Kind == FrameKind.Pose);

        var run = await bench.RunAsync(
            defines,
            [.. Send(20, [.. WorldOf(TestEngine.Load(Alone)), .. next, Limits(1, new Vec2(0.1, 0), margin: 1)]), (150, "end")]
        );

        Assert.Equal((int)ChoiceKind.Host, Assert.Single(FramesSentIn(run)).C);
    }

    [SkippableFact]
    public async Task A_car_that_cannot_compute_stands_still_when_it_is_sent_limits()
    {
        var run = await bench.RunAsync(
            "-DRADIO_MODE=2",
            [.. Send(20, [.. WorldOf(TestEngine.Load(Alone)), Limits(1, new Vec2(0.5, 0))]), (200, "end")]
        );

        Assert.NotEmpty(run.Events("byte"));
        Assert.Empty(run.Events("drive"));
    }

    [SkippableTheory]
    [InlineData(500, false)]
    [InlineData(-500, true)]
    public async Task A_car_reports_its_ranges_and_does_not_drive_towards_what_is_too_near(int speed, bool drives)
    {
        var command = new CarFrame(1, FrameKind.Twist, 1, speed) { WantsAnswer = true };

        var run = await bench.RunAsync(
            "-DRANGE_FULL_SCALE=2500 -DRANGE_STOP_MM=100",
            [(0, "range 160 3000"), FirmwareBench.Send(30, command), (60, "end")]
        );

        var ranges = CarFrame.Decode([.. run.Events("sent").Skip(CarFrame.Length).Select(sent => (byte)sent.Values[0])])!.Value;
        Assert.Equal((FrameKind.Ranges, drives), (ranges.Kind, run.Events("drive").Count > 0));
        Assert.InRange(ranges.A, 77, 80);
        Assert.InRange(ranges.B, 1497, 1500);
    }

    private static List<CarFrame> FramesSentIn(BenchRun run)
    {
        List<CarFrame> frames = [];
        new ApiFrameReader(escaped: true).Read([.. run.Events("sent").Select(sent => (byte)sent.Values[0])], packet =>
            new CarFrameReader().Read(packet.Data.AsSpan(), frames.Add)
        );
        return frames;
    }

    private static CarFrame Limits(int sequence, Vec2 middle, double margin = 0) =>
        OnboardBroadcast.FrameOf(1, tick: 0, new CommandLimits(middle, new Vec2(margin, margin), Vec2.UnitX)) with
        {
            Sequence = sequence % CarFrame.Sequences,
        };

    private static IEnumerable<(int, string)> Send(int at, List<CarFrame> frames) =>
        frames
            .Chunk(8)
            .Select(chunk =>
                (
                    at,
                    $"send {Convert.ToHexString((new ApiFrame(ApiType.Received16) { Data = [.. chunk.SelectMany(frame => frame.Encode())] }).Encode(escaped: true))}"
                )
            );

    /// <summary>All that the first car is told.</summary>
    private static List<CarFrame> WorldOf(Scenario scenario)
    {
        var broadcast = new OnboardBroadcast(scenario, [(0, 1, 0)]);
        var poses = new Poses([.. scenario.ListBodies().Take(scenario.Movers).Select(body => body.Start)], []);
        return [.. Enumerable.Range(0, 5).SelectMany(_ => broadcast.NextRound(tick: 0, poses)).Distinct()];
    }

    // Thirteen bodies, some nearly touching, on the radio's grid of 2 mm.
    private static Scenario RandomScene(Random random, string vehicle, string model)
    {
        List<Vec2> places = [new(Number(-2.8, 2.8), Number(-3.1, 3.1))];
        while (places.Count < OnboardBroadcast.MostBodies)
        {
            var place = places[0] + new Vec2(Number(-2.5, 2.5), Number(-2.5, 2.5));
            if (Math.Abs(place.X) < 2.8 && Math.Abs(place.Y) < 3.1 && places.TrueForAll(other => (other - place).Length > 0.42))
                places.Add(place);
        }

        var at = places.ConvertAll(place => $"[{place.X:0.000}, {place.Y:0.000}]");
        var parameters = model switch
        {
            "flock" =>
                $"strength: {random.Next(50, 400) / 100.0}, balance: {Number(0.4, 0.9)}, scale: {Number(0.2, 0.8)}, fear: {Number(0, 4)}, brake: true",
            "stay-within" => $"radius: {Number(1, 4)}, centre_x: {Number(-1, 1)}, centre_y: {Number(-1, 1)}",
            _ =>
                $"strength: {random.Next(200, 2000) / 100.0}, relaxation: {Number(0.2, 1)}, falloff: {Number(0.1, 0.5)}, turn: {Number(-0.5, 0.5)}, slow_within: {Number(0, 3)}",
        };
        var cars = at[..9]
            .Select(
                (start, id) =>
                    $"{{start: {start}, heading_deg: {random.Next(-3141, 3142) * 0.18 / Math.PI}, group: {id / 7}, goals: {at[9]}}}"
            );
        return TestEngine.Load(
            $$$"""
            defaults: {vehicle: {{{vehicle}}}, speed: {{{Number(0.2, 1)}}}, behaviour: {model: {{{model}}}, {{{parameters}}}}}
            cars: [{{{string.Join(", ", cars)}}}]
            leader: {at: {{{at[9]}}}}
            predator: {at: {{{at[10]}}}}
            wheelchair: {start: {{{at[11]}}}, radius: 0.2}
            obstacles: [{at: {{{at[12]}}}, radius: 0.1}]
            """
        );

        double Number(double least, double most) => random.Next((int)(least * 500), (int)(most * 500)) / 500.0;
    }

    private static Intent HostsIntent(Scenario scenario, Vec2 command)
    {
        var car = scenario.Cars[0];
        var here = car.Start.Position;
        var bodies = scenario.ListBodies();
        var behaviour = BehaviourCatalogue.BuiltIn.Create(
            new BehaviourContext(0, car, car.Behaviour, scenario.Rate, default(SeededRandom))
        );
        List<Clearance> walls = [];
        scenario.Walls!.FindNear(here, behaviour.WallRange + car.Radius, walls);
        var neighbours =
            from body in bodies.Skip(1)
            let offset = here - body.Start.Position
            let gap = offset.Length - body.Shape.Radius - car.Radius
            where !body.Kind.IsMark() && gap <= behaviour.Range
            select new Neighbour(
                body.Id,
                body.Kind,
                IsPeer: body.Id < 7,
                body.Start.Position,
                body.Shape.Radius,
                Vec2.Zero,
                gap,
                offset.Unit()
            );
        return behaviour.Decide(
            new Situation
            {
                Self = car.Start with { Velocity = command.Rotate(Vec2.FromAngle(car.Start.Heading)) },
                ToGoal = car.Goals[0] - here,
                Neighbours = neighbours.ToArray(),
                Walls = walls.ToArray(),
                Leader = bodies[scenario.IdOf(BodyKind.Leader)!.Value].Start.Position,
                Predator = bodies[scenario.IdOf(BodyKind.Predator)!.Value].Start.Position,
            }
        );
    }

    // A course is compared as the velocity along it.
    private static double ErrorOf(Intent host, int[] chip)
    {
        var value = new Vec2(chip[0], chip[1]) / 16_384;
        var (right, found) =
            host.Kind == IntentKind.Course
                ? (host.Value.Unit() * host.Speed, value.Unit() * (chip[2] / 1000.0))
                : (host.Value, value);
        return (found - right).Length / Math.Max(right.Length, LeastForce);
    }

    /// <returns>The sizes are those of the code, the data and the variables.</returns>
    private async Task<(string Defines, Dictionary<string, int> Symbols, int[] Sizes)> BuildAsync(string vehicle)
    {
        Firmware.SkipWithoutTools();
        var defines =
            $"-DRADIO_MODE=2 -DONBOARD=1 {EmulatedChip.Encoders} -DRANGE_FULL_SCALE=5000 -DSTEERED={(vehicle == "mecanum" ? 0 : 1)}";
        var elf = Path.Combine(await bench.BuildAsync("car", defines), "car.elf");
        var symbols = (await Tool.Start(["avr-nm", elf]).FinishAsync())
            .Out.Split('\n')
            .Select(line => line.Split(' '))
            .Where(words => words is [_, _, "last_intent" or "onboard_choose"]);
        var sizes = (await Tool.Start(["avr-size", elf]).FinishAsync()).Out.Split('\n')[1].Split('\t')[..3];
        return (
            defines,
            symbols.ToDictionary(words => words[2], words => int.Parse(words[0], NumberStyles.HexNumber) & 0xFFFF),
            Array.ConvertAll(sizes, int.Parse)
        );
    }
}
