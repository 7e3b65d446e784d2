using System.CommandLine;
using System.Text.Json.Nodes;
using SwarmActors.Cli.Output;
using SwarmActors.Cli.Studies;
using SwarmActors.Studies.Scoring;
using SwarmActors.Studies.Sweeps;
using SwarmActors.Supervisors.Hosting;

namespace SwarmActors.Cli.Commands;

internal sealed class ScoreCommand : Subcommand
{
    private readonly Argument<string[]> _files = new("TRACKS")
    {
        Description = "Files of recorded people. Their scores are pooled.",
        Arity = ArgumentArity.OneOrMore,
    };

    private readonly BehaviourOptions _behaviour = new("score");
    private readonly TrackFileOptions _tracks = new();
    private readonly PluginOption _plugins = new();

    public ScoreCommand(Terminal terminal)
        : base("score", "Replace each recorded person with a car, and measure how closely it follows their path.", terminal) =>
        Takes([_files, .. _tracks.Symbols, .. _behaviour.Symbols, _plugins.Option, Json]);

    protected override async Task<int> ExecuteAsync(ParseResult args, CancellationToken stop)
    {
        var behaviours = _plugins.Load(args, Terminal);
        var behaviour = _behaviour.Read(args, behaviours);
        var scorer = new PedestrianScorer([
            .. _tracks.Read(args, args.GetRequiredValue(_files), Terminal).Clips.SelectMany(clip => clip.Walkers),
        ]);
        await using var engine = await Engine.StartAsync();
        var scoring = scorer.ScoreAsync(new BatchRunner(engine, behaviours), behaviour, stop);
        await Terminal.WhileAsync(scoring, () => $"score: {scorer.Done:N0} of {scorer.Pedestrians:N0} people");
        var score = await scoring;
        var baselines = ForceBaseline.All.Select(baseline => (baseline.Key, baseline.Name, Score: scorer.Score(baseline)));
        if (args.GetValue(Json))
        {
            Terminal.Print(
                new JsonObject
                {
                    ["behaviour"] = behaviour.Model,
                    ["pedestrians"] = scorer.Pedestrians,
                    ["ade"] = score.Ade,
                    ["straight_ade"] = scorer.Straight.Ade,
                    ["close_share"] = score.CloseShare,
                    ["straight_close_share"] = scorer.Straight.CloseShare,
                    ["real_close_share"] = scorer.Real.CloseShare,
                    ["vehicle_distance"] = score.ToVehicle,
                    ["real_vehicle_distance"] = scorer.Real.ToVehicle,
                    ["baselines"] = new JsonObject(
                        baselines.Select(one => KeyValuePair.Create(one.Key, (JsonNode?)ToJson(one.Score)))
                    ),
                }
            );
        }
        else
        {
            Terminal.Print([
                $"{$"{scorer.Pedestrians:N0} {(scorer.Pedestrians == 1 ? "person" : "people")}", -20}  ADE, m   close passes{(score.ToVehicle is null ? "" : "   nearest to the vehicle, m")}",
                Row("recorded", scorer.Real),
                Row("straight line", scorer.Straight),
                .. baselines.Select(baseline => Row(baseline.Name, baseline.Score)),
                Row(behaviour.Model, score),
            ]);
        }

        return ExitStatus.Done;
    }

    private static JsonObject ToJson(PathScore of) =>
        new()
        {
            ["ade"] = of.Ade,
            ["close_share"] = of.CloseShare,
            ["vehicle_distance"] = of.ToVehicle,
        };

    private static string Row(string name, PathScore of) =>
        $"  {name,-18}  {of.Ade:0.0000}   {of.CloseShare,12:0.0%}   {of.ToVehicle:0.00}".TrimEnd();
}
