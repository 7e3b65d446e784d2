using System.CommandLine;
using SwarmActors.Cli.Output;
using SwarmActors.Cli.Studies;
using SwarmActors.Scenarios;
using SwarmActors.Scenarios.Files;
using SwarmActors.Studies.Drives;
using SwarmActors.Studies.Stress;
using SwarmActors.Trials.Files;

namespace SwarmActors.Cli.Commands;

internal sealed class StressCommand : Subcommand
{
    private readonly Argument<string> _name = ScenarioOptions.NameArgument(
        "A scenario to put the faults in. Default: a new world for each run.",
        isOptional: true
    );
    private readonly Option<double?> _runs = Number("--runs", "N", "How many runs. Default: 200", 1, 1e7, isWhole: true);
    private readonly Option<double?> _seed = Number(
        "--seed",
        "S",
        "The first run's seed; the others count on from it. Default: 1",
        -1e15,
        1e15,
        isWhole: true
    );
    private readonly Option<double?> _labEvery = Number(
        "--lab-every",
        "N",
        "Also run each seed that is a multiple of N in a virtual lab; 0 for none. Default: 10",
        0,
        1e7,
        isWhole: true
    );

    private readonly Option<string[]> _set = ScenarioOptions.SetOption();
    private readonly Option<string> _out = new("--out")
    {
        Description = "Where to save the first failure, cut down. Default: runs/stress-SEED-DATE-TIME.yaml",
        HelpName = "FILE.yaml",
    };
    private readonly PluginOption _plugins = new();
    private readonly BatchOptions _batch = new(keepsResults: true);

    public StressCommand(Terminal terminal)
        : base("stress", "Try to break the safety promise with random worlds, a hostile rider and faults.", terminal) =>
        Takes(_name, _runs, _seed, _labEvery, _set, _batch.Cluster, _out, Force, _plugins.Option, Json);

    protected override async Task<int> ExecuteAsync(ParseResult args, CancellationToken stop)
    {
        var runs = (int)(args.GetValue(_runs) ?? 200);
        var seed = (long)(args.GetValue(_seed) ?? 1);
        var behaviours = _plugins.Load(args, Terminal);
        var overrides = args.GetValue(_set) ?? [];
        var given = args.GetValue(_name) is { } name ? ScenarioSource.Open(name) with { Runs = new RunDriveReader() } : null;
        var loaded = given?.Load(overrides, behaviours);
        Terminal.Report(loaded?.Warnings ?? []);
        string[] inputs = [.. given is null ? [] : new[] { given.File }, .. loaded?.Files ?? [], .. _plugins.FilesIn(args)];
        if (args.GetValue(_out) is { } wanted)
            OutputFile.CheckFree(wanted, args.GetValue(Force), inputs);

        await using var batch = await _batch.StartAsync(args, _plugins, Terminal);
        var test = new StressTest(batch.Runner, given, overrides);
        test.CheckInput(seed);
        await batch.AwaitWorkersAsync(stop);
        var totals = new StressTotals();
        var running = test.RunAsync(seed, runs, (int)(args.GetValue(_labEvery) ?? 10), totals.Add, stop);
        await batch.WhileAsync(running, "runs", () => totals.Runs, runs, () => $", {totals.Failures.Count:N0} with a violation");

        // After Ctrl-C, the results so far are still printed.
        if (!running.IsCanceled)
            await running;
        var saved = totals.Failures.Count > 0 ? await ShrinkAsync(test, totals, args, stop) : null;
        if (args.GetValue(Json))
        {
            var json = totals.ToJson();
            json["file"] = saved;
            Terminal.Print(json);
        }
        else
        {
            Terminal.Print(
                totals
                    .ToText()
                    .Concat(saved is null ? [] : [$"The first is cut down in {saved}{HowToRepeat(totals)}"])
                    .Select(Problem.WithoutControlCharacters)
            );
        }

        if (!stop.IsCancellationRequested)
            batch.Complete();

        return totals.Failures.Count == 0 && totals.Runs == runs ? ExitStatus.Done : ExitStatus.Failed;
    }

    private static string HowToRepeat(StressTotals totals) =>
        totals.Failures.First() is (var seed, { IsInLab: true })
            ? $". To repeat it in the lab, give this command --seed {seed} --runs 1 --lab-every 1."
            : ", which `swarm run` reproduces.";

    /// <summary>Null if it could not be saved. The totals, which name its seed, are printed all the same.</summary>
    private async Task<string?> ShrinkAsync(StressTest test, StressTotals totals, ParseResult args, CancellationToken stop)
    {
        var (seed, first) = totals.Failures.First();
        await Terminal.Error.WriteLineAsync($"stress: cutting down the failure of seed {seed}");
        var (draft, violation) = await test.ShrinkAsync(seed, first.Violation, first.IsInLab, stop);
        var path = args.GetValue(_out) ?? OutputFile.FreeRunPath($"stress-{seed}", TimeProvider.System.GetLocalNow(), ".yaml");
        var text =
            $"# Point {violation.Point} of the safety promise is broken{(first.IsInLab ? " in a virtual lab" : "")} at tick {violation.Tick}: {violation.What.ReplaceLineEndings(" ")}.\n{draft.Text}";
        try
        {
            OutputFile.Write(path, args.GetValue(Force), text);
            return path;
        }
        catch (BadInputException unwritable)
        {
            Terminal.Report(unwritable.Problems);
            return null;
        }
    }
}
