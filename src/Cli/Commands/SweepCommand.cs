using System.CommandLine;
using System.Text.Json.Nodes;
using SwarmActors.Cli.Output;
using SwarmActors.Cli.Studies;
using SwarmActors.Scenarios.Files;
using SwarmActors.Studies.Sweeps;
using SwarmActors.Studies.Tables;
using SwarmActors.Trials;

namespace SwarmActors.Cli.Commands;

internal sealed class SweepCommand : Subcommand
{
    private readonly ScenarioOptions _scenario = new();

    // The table itself holds the finished runs.
    private readonly BatchOptions _batch = new(keepsResults: false);

    private readonly Option<string> _seeds = new("--seeds")
    {
        Description = "Such as 1..30 or 1,5,9.",
        HelpName = "A..B",
        Required = true,
    };

    private readonly Option<string[]> _vary = new("--vary")
    {
        Description = "A setting and its values, such as defaults.speed=0.4,0.8. May be repeated, for every combination.",
        HelpName = "KEY=A,B",
    };

    private readonly Option<string> _out = new("--out")
    {
        Description = "The table to write. If it holds rows of this sweep, the sweep carries on from them.",
        HelpName = "FILE.csv",
        Required = true,
    };

    private readonly Option<bool> _noTiming = new("--no-timing")
    {
        Description =
            "Leave the wall-clock columns empty, as --cluster does, so that the table is the same byte for byte anywhere.",
    };

    public SweepCommand(Terminal terminal)
        : base("sweep", "Run a scenario for many seeds and settings, and write a row of metrics for each run.", terminal) =>
        Takes([.. _scenario.Unseeded, _seeds, _vary, _batch.Cluster, _noTiming, _out, Force, Json]);

    protected override async Task<int> ExecuteAsync(ParseResult args, CancellationToken stop)
    {
        var (source, overrides) = _scenario.Open(args, Terminal);
        var behaviours = _scenario.Plugins.Load(args, Terminal);
        var path = args.GetRequiredValue(_out);
        var seeds = SweepOptions.Seeds(args.GetRequiredValue(_seeds));
        var factors = SweepOptions.Factors(args.GetValue(_vary) ?? []);
        if (factors.Aggregate((double)seeds.Length, (runs, factor) => runs * factor.Values.Length) > SweepOptions.MaxRuns)
        {
            throw new BadInputException(
                "swarm sweep",
                $"this is more than {SweepOptions.MaxRuns:N0} runs. Give fewer seeds or values."
            );
        }

        var sweep = new Sweep(
            source,
            overrides,
            factors,
            seeds,
            behaviours,
            $"{ToolVersion.Text} {_scenario.Plugins.Fingerprint(args)}"
        );
        Terminal.Report(sweep.Warnings);
        using var file = new SweepFile(
            path,
            sweep,
            args.GetValue(Force),
            [source.File, .. sweep.Files, .. _scenario.Plugins.FilesIn(args)]
        );
        var existing = file.Rows.Select(row => (row.Source, row.Seed)).ToHashSet();
        var total = existing.Union(sweep.Keys).Count();
        if (existing.Count > 0)
            await Terminal.Error.WriteLineAsync($"sweep: carrying on from the {existing.Count:N0} runs in {path}");

        await using var batch = await _batch.StartAsync(args, _scenario.Plugins, Terminal);
        if (existing.Count < total)
            await batch.AwaitWorkersAsync(stop);

        file.Begin(wantsTiming: !args.GetValue(_noTiming) && batch.Runner.Pool is null);
        var running = sweep.RunAsync(batch.Runner, existing, file.Add, stop);
        await batch.WhileAsync(running, "runs", () => file.Rows.Count - existing.Count, total - existing.Count);
        if (running.IsCanceled)
        {
            throw new StudyException(
                $"the sweep was interrupted with {file.Rows.Count:N0} of {total:N0} runs in {path}. The same command, without --force, carries on."
            );
        }

        await running;
        file.Finish();
        return PrintResult(args, path, file.Rows, existing.Count);
    }

    private int PrintResult(ParseResult args, string path, List<ResultRow> rows, int kept)
    {
        var failed = rows.Count(row => row.Outcome == "failed" || row["contacts"] > 0);
        if (args.GetValue(Json))
        {
            Terminal.Print(
                new JsonObject
                {
                    ["runs"] = rows.Count,
                    ["kept"] = kept,
                    ["failed"] = failed,
                    ["marked"] = rows.Count(row => row.Warnings().Any()),
                    ["file"] = path,
                }
            );
        }
        else
        {
            Terminal.Print([
                $"Wrote {path}, with {rows.Count:N0} {(rows.Count == 1 ? "run" : "runs")}.",
                .. rows.SelectMany(row => row.Warnings())
                    .CountBy(mark => mark)
                    .Select(mark => $"  In {mark.Value:N0}, {mark.Key}."),
            ]);
        }

        return failed == 0 ? ExitStatus.Done : ExitStatus.Failed;
    }
}
