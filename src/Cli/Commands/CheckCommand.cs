using System.CommandLine;
using SwarmActors.Cli.Labs;
using SwarmActors.Cli.Output;
using SwarmActors.Trials.Labs;
using SwarmActors.Trials.Reports;

namespace SwarmActors.Cli.Commands;

internal sealed class CheckCommand : Subcommand
{
    private readonly ScenarioOptions _scenario = new();
    private readonly Option<string> _lab = LabArguments.Option("Also check that this lab can run it. No device is opened.");

    public CheckCommand(Terminal terminal)
        : base("check", "Report every problem in a scenario, without running it.", terminal) =>
        Takes([.. _scenario.Symbols, _lab, Json]);

    protected override async Task<int> ExecuteAsync(ParseResult args, CancellationToken stop)
    {
        var loaded = (await _scenario.LoadAsync(args, Terminal, stop)).Loaded;
        var lab = args.GetValue(_lab) is { } path ? LabLoader.Load(path, loaded.Scenario, Terminal) : null;
        if (args.GetValue(Json))
            Terminal.Print(JsonReport.Of(loaded, lab?.Run.Budget, lab?.Warnings ?? []));
        else
            Terminal.Print(TextReport.Of(loaded).Concat(lab is null ? [] : TrialText.Of(lab.Run)));
        return ExitStatus.Done;
    }
}
