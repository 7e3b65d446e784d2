using System.Text;
using System.Text.Json.Nodes;
using SwarmActors.Cli;
using SwarmActors.Cli.Output;
using SwarmActors.Core.Behaviours;
using SwarmActors.Core.Controllers;
using SwarmActors.Episodes;

namespace SwarmActors.Tests.Controllers;

/// <summary>Runs episodes, directly or through <c>swarm env</c>.</summary>
internal static class TestEpisodes
{
    /// <summary>A disc of 0.45 m that faces its goal 4 m away, and a car that is out of its way.</summary>
    public const string Room = """
        name: room
        duration: 20
        wheelchair: {start: [0, -2], heading_deg: 90, goal: [0, 2]}
        cars: [{name: red, start: [2.5, 2.5]}]
        """;

    public const string Reset = """{"op":"reset","seed":3}""";

    public static async Task<EpisodeHost> HostAsync() => new(await TestEngine.Engine, BehaviourCatalogue.BuiltIn);

    public static string Step(double v, double w = 0) => $$"""{"op":"step","v":{{v}},"w":{{w}}}""";

    public static IEnumerable<string> Steps(int count, double v, double w = 0) => Enumerable.Repeat(Step(v, w), count);

    /// <summary>Holds one command until the episode ends.</summary>
    public static async Task<Episode> DriveAsync(string scenario, ChairCommand command, params string[] overrides)
    {
        var host = await HostAsync();
        return await EpisodeHost.OnOwnThread(() =>
        {
            using var episode = host.Begin(EpisodePlan.Of(TestEngine.Load(scenario, overrides), step: null, ""));
            while (episode.Result is null)
                episode.Step(command);
            return episode;
        });
    }

    public static Task<ToolResult> EnvAsync(string[] args, IEnumerable<string> requests) =>
        EnvAsync(args, new MemoryStream(Encoding.UTF8.GetBytes(string.Join('\n', requests))));

    public static async Task<ToolResult> EnvAsync(string[] args, Stream input, CancellationToken stop = default)
    {
        using MemoryStream output = new();
        using StringWriter printed = new(),
            error = new();
        var terminal = new Terminal(printed, error) { OpenPipes = () => (input, output) };
        var status = await SwarmCommand
            .RunAsync(["env", .. args], terminal, stop)
            .WaitAsync(TestEngine.Timeout, CancellationToken.None);
        Assert.Equal("", printed.ToString());
        return new ToolResult(status, Encoding.UTF8.GetString(output.ToArray()), error.ToString());
    }

    public static List<JsonNode> Replies(this ToolResult result) =>
        [.. result.Out.Split('\n', StringSplitOptions.RemoveEmptyEntries).Select(line => JsonNode.Parse(line)!)];
}
