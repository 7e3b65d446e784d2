using System.CommandLine;
using System.Text.Json.Nodes;
using SwarmActors.Cli.Labs;
using SwarmActors.Cli.Output;
using SwarmActors.Experiments.Planning;
using SwarmActors.Experiments.Results;
using SwarmActors.Recording.Export.Tables;
using SwarmActors.Scenarios.Labs;
using SwarmActors.Scenarios.Protocols;
using SwarmActors.Trials.Files;
using static SwarmActors.Studies.Reports.Plural;

namespace SwarmActors.Cli.Commands.Study;

internal sealed class StudyPlanCommand : Subcommand
{
    private readonly Argument<string> _protocol = StudyArguments.Protocol();
    private readonly Option<double?> _participants = StudyArguments.Participants(
        "How many. Default: the fewest that balance the design"
    );
    private readonly Option<string> _out = new("--out")
    {
        Description = "The table to write. Default: standard output",
        HelpName = "PLAN.csv",
    };
    private readonly Option<string> _lab = LabArguments.Option("Also check that this lab can run every trial.");
    private readonly PluginOption _plugins = new();

    public StudyPlanCommand(Terminal terminal)
        : base("plan", "Check a protocol, and list each participant's trials in their order.", terminal) =>
        Takes(_protocol, _participants, _out, Force, _lab, _plugins.Option, Json);

    protected override Task<int> ExecuteAsync(ParseResult args, CancellationToken stop)
    {
        var file = ProtocolFile.Open(args.GetRequiredValue(_protocol));
        var plan = new StudyPlan(file.Protocol);
        var count = (int)(args.GetValue(_participants) ?? Math.Min(plan.Cycle, Participant.MaxNumber));
        var path = args.GetValue(_out);
        if (path is not null)
            OutputFile.CheckFree(path, args.GetValue(Force), file.Path);

        _ = Measure.AllOf(file);
        var lab = args.GetValue(_lab) is { } labPath ? LabFile.Open(labPath) : null;
        Terminal.Report(new StudyScenarios(file, _plugins.Load(args, Terminal), lab).Check(Participant.First(count)));
        var imbalance = plan.ImbalanceOf(count);
        if (imbalance is not null)
            Terminal.Warn(file.Path, imbalance);

        var table = plan.ToTable(count);
        if (path is not null)
            OutputFile.Write(path, args.GetValue(Force), output => CsvTable.Write(table, output));

        if (args.GetValue(Json))
        {
            Terminal.Print(
                new JsonObject
                {
                    ["file"] = path,
                    ["balanced"] = imbalance is null,
                    ["cycle"] = plan.Cycle,
                    ["trials"] = JsonReport.Of(table),
                }
            );
        }
        else if (path is null)
        {
            CsvTable.Write(table, Terminal.Out);
        }
        else
        {
            Terminal.Print([
                $"Wrote {path}, for {Count(count, "participant")} with {Count(plan.TrialsOf(Participant.Numbered(1)).Length, "trial")} each.",
            ]);
        }

        return Task.FromResult(ExitStatus.Done);
    }
}
