using System.CommandLine;
using System.Text.Json.Nodes;
using SwarmActors.Cli.Labs;
using SwarmActors.Cli.Output;
using SwarmActors.Core.Labs;
using SwarmActors.Scenarios.Files;
using SwarmActors.Trials.Labs;

namespace SwarmActors.Cli.Commands;

internal sealed class DoctorCommand : Subcommand
{
    private readonly Argument<string> _lab = LabArguments.Argument();
    private readonly Option<bool> _arm = LabArguments.Arm();

    private readonly Option<string> _out = new("--out")
    {
        Description = "Where to record the nudges. Default: runs/doctor-DATE-TIME",
        HelpName = "FOLDER",
    };

    public DoctorCommand(Terminal terminal)
        : base(
            "doctor",
            "Check a lab's tracker, radio and cars, and nudge each car to check its address and heading.",
            terminal
        ) => Takes(_lab, _arm, _out, Json);

    protected override async Task<int> ExecuteAsync(ParseResult args, CancellationToken stop)
    {
        using var suspendStop = new SuspendStop();
        var terminal = Terminal with { SuspendStop = suspendStop };
        var lab = LabLoader.Open(args.GetRequiredValue(_lab), terminal).Lab;
        var doctor = new LabDoctor(lab, terminal, onFinding: args.GetValue(Json) ? _ => { }
        : Print)
        {
            HasArmFlag = args.GetValue(_arm),
            Folder = args.GetValue(_out),
        };
        var findings = await doctor.RunAsync(stop);

        var faults = findings.Count(finding => finding.IsFault);
        if (args.GetValue(Json))
        {
            Terminal.Print(JsonOf(findings));
        }
        else
        {
            Terminal.Print([
                faults == 0 ? "No fault was found." : $"{faults} {(faults == 1 ? "fault was" : "faults were")} found.",
            ]);
        }
        return faults == 0 ? ExitStatus.Done : ExitStatus.Failed;
    }

    private void Print(Finding finding) =>
        Terminal.Print([
            Problem.WithoutControlCharacters($"{(finding.IsFault ? "FAULT" : "ok"), -6}{finding.Topic, -11} {finding.Text}"),
        ]);

    private static JsonObject JsonOf(IReadOnlyList<Finding> findings) =>
        new()
        {
            ["faults"] = findings.Count(finding => finding.IsFault),
            ["findings"] = new JsonArray([
                .. findings.Select(finding => new JsonObject
                {
                    ["topic"] = finding.Topic,
                    ["fault"] = finding.IsFault,
                    ["message"] = finding.Text,
                }),
            ]),
        };
}
