using SwarmActors.Core.Behaviours;

namespace SwarmActors.Tests.Commands;

[Trait("Tier", "Slow")]
public sealed class PluginTests : IDisposable
{
    // The sample is built beside the tests, in the same configuration, and is not referenced by them.
    private static readonly string Sample = Path.Combine(
        TestPaths.Repository,
        "artifacts",
        "bin",
        "Orbit",
        new DirectoryInfo(AppContext.BaseDirectory).Name,
        "Orbit.dll"
    );

    private readonly Scratch _scratch = new();

    public void Dispose() => _scratch.Dispose();

    [Fact]
    public async Task The_sample_drives_cars_round_the_chair_and_its_run_needs_it_only_to_verify()
    {
        var scenario = Path.Combine(TestPaths.Repository, "samples", "Orbit", "orbit.yaml");
        var run = _scratch["run.db"];
        Assert.Equal(2, (await Tool.RunAsync("run", scenario, "--no-record")).Status);

        var ran = (await Tool.RunAsync("run", scenario, "--plugin", Sample, "--out", run, "--json")).Succeeded().Json;
        Assert.Equal(0.5, (double)ran["least_gap"]!["wheelchair"]!, 0.1);
        (await Tool.RunAsync("replay", run)).Succeeded();
        (await Tool.RunAsync("replay", run, "--verify", "--plugin", Sample)).Succeeded();

        var without = await Tool.RunAsync("replay", run, "--verify");
        Assert.Equal(
            (2, true),
            (without.Status, without.Error.Contains("used the behaviour orbit, which is not built in. Add --plugin"))
        );
    }

    [Theory]
    [InlineData("run", "--no-record")]
    [InlineData("sweep", "--seeds 1..3 --out TABLE")]
    public async Task A_plug_in_that_throws_gives_its_stack_trace_once(string command, string options)
    {
        var scenario = _scratch.Write("s.yaml", "{duration: 3, crowds: [{count: 3, behaviour: throws}]}");

        var result = await Tool.RunAsync([
            command,
            scenario,
            "--plugin",
            typeof(Throws).Assembly.Location,
            .. options.Split(' ').Select(word => word == "TABLE" ? _scratch["t.csv"] : word),
        ]);

        Assert.Contains("the behaviour throws threw this exception:\nSystem.InvalidOperationException: a bug\n", result.Error);
        Assert.Single(result.Error.Split('\n'), line =>
            line.Contains($"{nameof(Throws)}.Decide") && line.Contains("PluginTests.cs:line")
        );
    }

    [Fact]
    public async Task A_file_that_is_no_plug_in_is_refused_with_the_cause()
    {
        (string[] Files, string Cause)[] cases =
        [
            ([_scratch["gone.dll"]], "there is no such file"),
            ([_scratch.Write("text.dll", "words")], "this is not a .NET assembly"),
            ([Tool.Assembly], "has no public class that implements IBehaviourPlugin"),
            ([Sample, Sample], "there is a behaviour called orbit already"),
        ];
        foreach (var (files, cause) in cases)
        {
            var result = await Tool.RunAsync(["check", "head-on", .. files.SelectMany(file => new[] { "--plugin", file })]);
            Assert.Equal(2, result.Status);
            Assert.Contains(cause, result.Error);
        }
    }

    public sealed class Throws : IBehaviourPlugin, IBehaviour
    {
        public BehaviourModel Model => new("throws", [], _ => new Throws());

        public double Range => 0;

        public Intent Decide(in Situation situation) => throw new InvalidOperationException("a bug");
    }
}
