namespace SwarmActors.Tests.Labs;

/// <summary>A car's own bump switch and range sensors, in the simulator and in the virtual lab.</summary>
public sealed class CarSensorTests : IDisposable
{
    // Nothing but its own sensors keeps the car from the box, whose near side is at x = 0.8.
    private const string Unguarded = """
        guard: false
        duration: 4
        obstacles: [{at: [1, 0], size: [0.4, 1]}]
        cars: [{name: red, start: [0, 0], goals: [2, 0], speed: 0.5, behaviour: seek}]
        """;

    private readonly Scratch _scratch = new();

    public void Dispose() => _scratch.Dispose();

    // From 0.5 m/s it needs 6 cm to stop.
    [Theory]
    [InlineData("{}", "none", 1.8, 2.1, 0)]
    [InlineData("{bumper: true}", "none", 0.65, 0.73, 1)]
    [InlineData("{bumper: true, range: 1, stop_within: 0.2}", "none", 0.45, 0.53, 0)]
    [InlineData("{bumper: true, range: 1, stop_within: 0.2}", "hobby", 0.45, 0.6, 0)]
    public async Task A_simulated_car_stops_by_its_own_sensors(
        string sensors,
        string motors,
        double leastX,
        double mostX,
        int bumps
    )
    {
        var run = await Recorded.RunAsync(
            _scratch["run.db"],
            TestEngine.Load(Unguarded, $"defaults.sensors={sensors}", $"defaults.motors={motors}")
        );

        Assert.InRange(run.Frames[^1].States[0].Position.X, leastX, mostX);
        Assert.Equal(bumps, run.Tally.BumpReports);
        Assert.Null(await Recorded.VerifyAsync(_scratch["run.db"]));
    }

    [Fact]
    public async Task A_car_cannot_stop_for_what_is_beyond_its_range() =>
        Assert.Contains(
            "Give a longer range",
            (await Tool.RunAsync("check", "head-on", "--set", "defaults.sensors.stop_within=0.3")).Error
        );

    [Fact]
    public async Task The_export_has_the_ranges_from_the_rim_up_to_the_sensors_own()
    {
        await Recorded.RunAsync(_scratch["run.db"], TestEngine.Load(Unguarded, "duration=0.1", "defaults.sensors.range=2"));

        (await Tool.RunAsync("export", _scratch["run.db"], "--out", _scratch["tables/"])).Succeeded();

        Assert.Equal(["t,name,bumped,ahead,behind", "0,red,0,0.65,2"], File.ReadLines(_scratch["tables/sensors.csv"]).Take(2));
    }

    [Fact]
    public async Task A_virtual_car_reports_its_ranges_by_radio_and_stops_short_of_a_wall()
    {
        const string ToTheWall =
            "{duration: 3, cars: [{name: red, start: [2, 0], goals: [2.8, 0], speed: 0.3, behaviour: seek, sensors: {range: 4, stop_within: 0.6}}]}";
        var lab = new VirtualTimeLab(TestEngine.Load(ToTheWall), VirtualTimeLab.LabWith(rest: VirtualTimeLab.Cars));

        var run = await lab.RunAsync();

        var ranges = run.Frames.SelectMany(frame => frame.Notes.Sensors).ToList();
        Assert.Equal((0.9, 4), (ranges[0].Ahead, ranges[0].Behind));
        Assert.Equal(2.9 - lab.Room.StateOf("red").Position.X, ranges[^1].Ahead!.Value, 0.002);
        Assert.InRange(ranges[^1].Ahead!.Value, 0.55, 0.6);
    }
}
