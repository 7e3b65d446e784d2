namespace SwarmActors.Tests.Behaviours;

[Trait("Tier", "Slow")]
public class SocialForceTests
{
    private const string Benchmark = "helbing-obstacle";

    public static TheoryData<string> Scenes => [.. StudyScenes.Names];

    [Theory]
    [InlineData(1.79706487, 1.19853244, "obstacles=[]")]
    [InlineData(-0.6, 0, "obstacles=[]", "cars[0].goals=[[0, 0]]")]
    [InlineData(0.492509992, 0.656679989, "obstacles[0].at=[-0.3, -0.4]", "cars[0].goals=[[0, 0]]", "cars[0].velocity=[0, 0]")]
    [InlineData(6, 8, "obstacles[0]={at: [-0.3, -0.4], radius: 0.5}", "cars[0].goals=[[0, 0]]", "cars[0].velocity=[0, 0]")]
    public async Task A_car_actor_computes_the_reference_force(double x, double y, params string[] changes)
    {
        var first = (await TestEngine.RunAsync(Benchmark, ["duration=0.01", .. changes])).Frames[0];
        Expect.Reference(x, y, (first.Wanted[0] - first.States[0].Velocity) / 0.01);
    }

    [Theory]
    [InlineData("tutorial", 1782, 0.00302114424, 1.59175758e-5, 3.05403929, 1.22594143, 0.237978872, 873, 9.98603291, 5.19639697)]
    [InlineData(
        "corrected",
        948,
        0.00317970649,
        0.000119853244,
        5.52689972,
        2.72719195,
        0.113445394,
        551,
        9.85597298,
        4.86152081
    )]
    public async Task The_benchmark_walk_has_the_reference_figures(
        string form,
        int steps,
        double x1,
        double y1,
        double x500,
        double y500,
        double closest,
        int closestAt,
        double xEnd,
        double yEnd
    )
    {
        var run = await TestEngine.RunAsync(Benchmark, $"defaults.behaviour.form={form}");
        var path = run.StatesOf(0).Select(state => state.Position).ToList();
        var distances = path.Select(position => (position - new Vec2(6, 3)).Length).ToList();

        Assert.Equal((Outcome.Arrived, steps), (run.Summary.Outcome, run.Tally.Ticks));
        Expect.Reference(x1, y1, path[1]);
        Expect.Reference(x500, y500, path[500]);
        Expect.Reference(xEnd, yEnd, path[^1]);
        Expect.Reference(closest, distances.Min());
        Assert.Equal(closestAt, distances.IndexOf(distances.Min()));
    }

    [SkippableTheory]
    [InlineData("tutorial", "helbing_as_published.csv")]
    [InlineData("corrected", "helbing_corrected.csv")]
    public async Task The_benchmark_walk_follows_the_reference_trajectory(string form, string file)
    {
        var rows = File.ReadLines(TestPaths.SharedData($"helbing/{file}"))
            .Skip(1)
            .Select(line => Array.ConvertAll(line.Split(','), double.Parse))
            .ToList();
        var run = await TestEngine.RunAsync(Benchmark, $"defaults.behaviour.form={form}");
        Assert.Equal(run.Tally.Ticks, rows[^1][0]);
        Assert.All(rows, row => Expect.Near(new Vec2(row[2], row[3]), run.Frames[(int)row[0]].States[0].Position, 1e-6));
    }

    [Theory]
    [MemberData(nameof(Scenes))]
    public async Task Lab_cars_are_near_their_goals_by_25_s_and_keep_4_cm(string scene)
    {
        foreach (
            var scenario in StudyScenes.ExactAndJittered(
                scene,
                "defaults.behaviour=social-force",
                "until=duration",
                "duration=25"
            )
        )
        {
            var run = await TestEngine.RunAsync(scenario);
            Assert.All(Enumerable.Range(0, 3), car =>
                Expect.Near(scenario.Cars[car].Goals[0], run.At(25).States[car].Position, 0.2)
            );
            Expect.AtLeast(0.04, run.Tally.LeastCarGap);
            Expect.AtLeast(0.04, run.Tally.LeastChairGap ?? 1);
        }
    }

    [Fact]
    public async Task A_command_delay_does_not_weaken_the_force()
    {
        const string Walk =
            "{arena: none, duration: 1, defaults: {behaviour: social-force}, cars: [{start: [0, 0], goals: [[9, 0]]}]}";
        var prompt = await TestEngine.RunAsync(Walk, "defaults.delay=0");
        var late = await TestEngine.RunAsync(Walk, "defaults.delay=0.02");
        Assert.Equal(prompt.At(0.5).States[0].Velocity.X, late.At(0.5).States[0].Velocity.X, 0.02);
    }
}
