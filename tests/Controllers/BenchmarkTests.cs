using SwarmActors.Episodes;
using SwarmActors.Episodes.Benchmarking;
using SwarmActors.Recording.Playback;
using static SwarmActors.Tests.Controllers.TestEpisodes;

namespace SwarmActors.Tests.Controllers;

[Trait("Tier", "Slow")]
public sealed class BenchmarkTests : IDisposable
{
    // A controller in the shell. It drives straight, and runs the function `each` before every step.
    private const string Straight = """
        while echo '{"op":"reset"}' && read -r reply; do
          while [ "${reply#*'"done":false'}" != "$reply" ]; do
            n=$((n + 1)) && each
            echo '{"op":"step","v":1,"w":0}' && read -r reply || exit
          done
        done
        """;

    private readonly Scratch _scratch = new();

    public void Dispose() => _scratch.Dispose();

    // The successes and mean times are those of CrowdNav's own 500 cases. Each bound is three standard errors of the difference.
    [Theory]
    [InlineData("circle-crossing-v1", "orca", 0.43, 10.86, 0.6)]
    [InlineData("circle-crossing-v1", "straight", 0.026, 7.75, 0)]
    [InlineData("circle-crossing-seen-v1", "orca", 1, 10.02, 0.3)]
    [InlineData("circle-crossing-seen-v1", "straight", 0.984, 7.75, 0)]
    public async Task On_the_circle_crossing_the_baselines_match_CrowdNav(
        string scene,
        string controller,
        double success,
        double time,
        double within
    )
    {
        var score = Assert.Single(SceneScore.AllIn(await ScoresAsync(controller, scene, episodes: 150)));

        Assert.Equal(success, score["success"]!.Value, 3 * Math.Sqrt(success * (1 - success) * (1 / 500.0 + 1 / 150.0)));
        Assert.Equal(time, score["time"]!.Value, within);
    }

    // A change of one of these digests changes published results. It needs a new version of the suite.
    [Theory]
    [InlineData("circle-crossing-v1", "4d750fb2514dfad1")]
    [InlineData("circle-crossing-seen-v1", "7a6d776747950b81")]
    [InlineData("corridor-v1", "b13187747d017b03")]
    [InlineData("cross-flow-v1", "e5ee04e27d05f439")]
    [InlineData("door-v1", "0cfae777cf2c8773")]
    [InlineData("hall-v1", "666f7506107082a1")]
    [InlineData("unaware-crowd-v1", "253cfa09b00061ba")]
    public async Task The_suites_first_episode_of_each_scene_is_fixed_and_mpc_succeeds_in_it(string scene, string digest)
    {
        var score = Assert.Single(await ScoresAsync("mpc", scene, episodes: 1));

        Assert.Equal((Outcome.Arrived, digest), (score.Outcome, score.Digest));
    }

    [Fact]
    public async Task The_cautious_baseline_keeps_off_the_corridors_walls() =>
        Assert.DoesNotContain(await ScoresAsync("orca-margin", "corridor-v1", episodes: 4), score =>
            score.Outcome == Outcome.Collision
        );

    [Fact]
    public void A_scene_that_is_taken_by_name_has_the_benchmarks_step() =>
        Assert.Equal(0.25, EpisodePlan.Of(TestEngine.Load("circle-crossing-v1"), step: null, "").Step);

    [Fact]
    public void No_start_of_the_circle_crossing_is_within_80_cm_of_another_start_or_goal() =>
        Assert.All(Enumerable.Range(1, 100), seed =>
        {
            var cars = Suite.Scenes[0].PlanFor(seed).Scenario.Cars;
            Vec2[] places =
            [
                new(0, 4),
                new(0, -4),
                .. cars.Select(car => car.Start.Position),
                .. cars.Select(car => car.Goals[0]),
            ];
            Assert.All(cars, car => Assert.Equal(-car.Start.Position, car.Goals[0]));
            Assert.All(cars, car => Assert.InRange(car.Start.Position.Length, 4 - Math.Sqrt(0.5), 4 + Math.Sqrt(0.5)));
            Assert.All(cars, car => Assert.Single(places, place => (place - car.Start.Position).Length < 0.8));
        });

    // From SciPy: binomtest(k, n).proportion_ci(method="wilson").
    [Theory]
    [InlineData(215, 500, 0.3873016476, 0.4737657601)]
    [InlineData(100, 100, 0.9630065018, 1)]
    public void A_shares_interval_is_Wilsons(int count, int total, double low, double high)
    {
        var estimate = Estimate.OfShare(count, total);

        Expect.Reference(low, estimate.Low!.Value);
        Expect.Reference(high, estimate.High!.Value);
    }

    [SkippableFact]
    public async Task A_command_scores_as_the_same_built_in_does_and_each_failure_links_to_a_run_that_verifies()
    {
        var result = (await BenchmarkAsync("each() { :; }", "--baselines", "straight", "--json")).Succeeded().Json;

        var scores = result["results"]!.AsArray();
        var page = await File.ReadAllTextAsync(_scratch["out/report.html"]);
        var rows = await File.ReadAllLinesAsync(_scratch["out/episodes.csv"]);
        Assert.Equal("straight", (string)scores[1]!["controller"]!);
        Assert.Equal(scores[1]!["collision"]!.ToJsonString(), scores[0]!["collision"]!.ToJsonString());
        Assert.Equal((3, 7), (result["failures"]!.AsArray().Count, rows.Length));
        Assert.Contains("&lt;b&gt;", page);
        foreach (var (index, failure) in result["failures"]!.AsArray().Index())
        {
            var path = _scratch[$"out/{failure!["replay"]}"];
            using var run = RecordedRun.Open(path);
            Assert.Contains($"href=\"{failure["replay"]}\"", page);
            Assert.EndsWith($"{run.Summary.Tally.Digest:x16},{failure["replay"]}", rows[1 + index]);
            Assert.Null(await Recorded.VerifyAsync(path));
        }

        Assert.Contains("this file exists", (await BenchmarkAsync("each() { :; }")).Error);
    }

    [SkippableTheory]
    [InlineData("exit 3", "the controller exited with status 3")]
    [InlineData("read -r never; exit", "the controller has sent nothing for 2 s")]
    [InlineData("""echo '{"op":"step","v":NaN,"w":0}'""", "has a number that is not finite")]
    [InlineData("echo loading", "loading is not JSON")]
    [InlineData("""echo '{"op":"reset"}'""", "every episode must be finished")]
    [InlineData("""echo '{"op":"close"}'""", "sent close before the last episode was done")]
    public async Task A_controller_that_fails_is_told_why_and_its_episode_is_kept(string fault, string cause)
    {
        var result = await BenchmarkAsync(
            $"each() {{ [ $n != 3 ] || {{ {fault}; }}; }}",
            "--timeout",
            cause.Contains("nothing") ? "2" : "60"
        );

        var path = _scratch[$"out/failures/circle-crossing-v1-seed{Suite.FirstSeed}.db"];
        using var run = RecordedRun.Open(path);
        Assert.Equal(1, result.Status);
        Assert.Contains(cause, result.Error);
        Assert.Contains($"It is kept in {path}", result.Error);
        Assert.Contains("The benchmark is incomplete", await File.ReadAllTextAsync(_scratch["out/report.html"]));
        Assert.Equal(-3.5, run.Frames().ElementAt(10).States[5].Position.Y);
    }

    [Theory]
    [InlineData("", "give either a built-in controller")]
    [InlineData("mpc --command x", "give either a built-in controller")]
    [InlineData("orka", "Did you mean orca?")]
    [InlineData("mpc --scenes hall-v2", "Did you mean hall-v1?")]
    [InlineData("--command no-such-program", "this program cannot be started")]
    public async Task Bad_arguments_are_refused(string args, string cause)
    {
        var result = await Tool.RunAsync(["benchmark", .. args.Split(' ', StringSplitOptions.RemoveEmptyEntries)]);

        Assert.Equal(2, result.Status);
        Assert.Contains(cause, result.Error);
    }

    private static async Task<ImmutableArray<EpisodeScore>> ScoresAsync(string controller, string name, int episodes)
    {
        var scene = Suite.Scenes.First(each => each.Name == name);
        var runner = new BenchmarkRunner(
            await HostAsync(),
            [.. Enumerable.Range(0, episodes).Select(i => (scene, Suite.FirstSeed + i))],
            folder: null
        );
        await runner.RunAsync(
            new(await TestEngine.Engine, Core.Behaviours.BehaviourCatalogue.BuiltIn),
            controller,
            recordsFailures: false,
            default
        );
        return runner.Scores;
    }

    private Task<ToolResult> BenchmarkAsync(string function, params string[] args)
    {
        Skip.If(OperatingSystem.IsWindows(), "needs sh");
        var script = _scratch.Write("a controller.sh", $"{function}\n{Straight}");
        return Tool.RunAsync([
            "benchmark",
            "--command",
            $"sh \"{script}\" <b>",
            "--scenes",
            "circle-crossing-v1",
            "--episodes",
            "3",
            "--out",
            _scratch["out"],
            .. args,
        ]);
    }
}
