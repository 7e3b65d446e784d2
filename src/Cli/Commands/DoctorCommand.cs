using System.CommandLine;
using System.Text.Json.Nodes;
using SwarmActors.Cli.Labs;
using SwarmActors.Cli.Output;
using SwarmActors.Core.Behaviours;
using SwarmActors.Core.Labs;
using SwarmActors.Core.Setup;
using SwarmActors.Scenarios;
using SwarmActors.Scenarios.Files;
using SwarmActors.Supervisors.Runs;

namespace SwarmActors.Cli.Commands;

internal sealed class DoctorCommand : Subcommand
{
    // There is no scenario, so the cars are taken to be of the usual build: one of each kind that the firmware knows.
    private const string UsualCars = "{arena: none, cars: [{start: [0, 0]}, {start: [1, 0], vehicle: ackermann}]}";

    private static readonly Finding CutShort = new(
        "nudge",
        "cut short by the emergency stop. Run the doctor again.",
        IsFault: true
    );

    private readonly Argument<string> _lab = LabInput.Argument();
    private readonly Option<bool> _arm = LabInput.Arm();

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
        var lab = LabInput.Open(args.GetRequiredValue(_lab), Terminal).Lab;
        var findings = new List<Finding>();
        var run = RunOf(lab, []);
        using (var session = new LabSession(run, Terminal, args.GetValue(_arm), suspendStop))
        {
            Tell((await session.InspectAsync(knowsVehicles: false, room: null, stop)).Findings);
            Tell(
                TimingFaults
                    .Of(run)
                    .Select(fault => new Finding("budget", fault, IsFault: true))
                    .DefaultIfEmpty(
                        new(
                            "budget",
                            $"{(object?)run.Budget ?? (lab.Cars.IsEmpty ? "there are no cars" : TextReport.Of(lab.Ros!))}"
                        )
                    )
            );
            if (!lab.Cars.IsEmpty && !findings.Exists(finding => finding.IsFault))
                await NudgeAsync(session, RunOf(lab, session.HardwareInterface.Contacts), RecorderFor(args), Tell, stop);
        }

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

        void Tell(IEnumerable<Finding> more)
        {
            foreach (var finding in more)
            {
                findings.Add(finding);
                if (!args.GetValue(Json))
                {
                    Terminal.Print([
                        Problem.Harmless($"{(finding.IsFault ? "FAULT" : "ok"), -6}{finding.Topic, -11} {finding.Text}"),
                    ]);
                }
            }
        }
    }

    private static LabRun RunOf(Core.Labs.LabSpec lab, ImmutableArray<CarContact> contacts)
    {
        var usual = new ScenarioSource("doctor", UsualCars).Load().Scenario;
        return LabRun.Of(usual with { Cars = [.. lab.Cars.Select(Part)] }, lab);

        CarSpec Part(LabCar car) =>
            usual.Cars[contacts.Any(contact => contact.Car == car && contact.Answer?.Obeys == FrameKind.Steer) ? 1 : 0] with
            {
                Name = car.Name,
            };
    }

    // The doctor is still of use in a folder that cannot be written to.
    private DriveRecorder RecorderFor(ParseResult args)
    {
        var folder = args.GetValue(_out) ?? OutputFile.FreeRunPath("doctor", TimeProvider.System.GetLocalNow(), ending: "");
        try
        {
            OutputFile.CheckWritable(Path.Combine(folder, "nudge.db"));
            return new DriveRecorder(folder);
        }
        catch (BadInputException) when (args.GetValue(_out) is null)
        {
            Terminal.Warn(folder, "this folder cannot be made, so the nudges are not recorded. Name another with --out.");
            return new DriveRecorder(folder: null);
        }
    }

    private async Task NudgeAsync(
        LabSession session,
        LabRun run,
        DriveRecorder drives,
        Action<IEnumerable<Finding>> tell,
        CancellationToken stop
    )
    {
        if (session.HasArmFlag && !session.TryArmByFlag())
        {
            tell([CutShort]);
            return;
        }

        if (
            !session.HasArmFlag && !await session.AskToArmAsync("nudge each car 15 cm forwards, or only Enter to skip that", stop)
        )
        {
            tell([new Finding("nudge", "skipped, so addresses and headings are not checked")]);
            return;
        }

        await session.WarmUpAsync(run.Scenario, BehaviourCatalogue.BuiltIn);
        var before = await session.InspectAsync(knowsVehicles: false, Nudge.Room, stop);
        foreach (var car in run.Lab.Cars)
        {
            if (before.Faults.Any())
                break;
            var drive = Nudge.Drive(run, car.Name, before.Places);
            await drives.RunAsync(drive, session.Driving(drive, new RunOptions(), isTrial: false), stop);
            var after = await session.InspectAsync(
                knowsVehicles: false,
                room: car == run.Lab.Cars[^1] ? null : Nudge.Room / 2,
                stop
            );
            if (!session.HardwareInterface.IsArmed)
            {
                after = after with { Findings = [CutShort] };
            }
            else if (run.Lab.Cars.All(each => after.Places.ContainsKey(each.Name)))
            {
                tell([Nudge.Judge(run.Lab, car, before.Places, after.Places)]);
            }
            before = after;
        }

        tell(before.Faults);
        if (!drives.Files.IsEmpty)
            await Terminal.Error.WriteLineAsync(Problem.Harmless($"The nudges are recorded in {drives.Folder}."));
    }

    private static JsonObject JsonOf(List<Finding> findings) =>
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
