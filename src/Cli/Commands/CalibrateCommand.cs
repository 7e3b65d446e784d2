using System.CommandLine;
using System.Text.Json.Nodes;
using SwarmActors.Cli.Labs;
using SwarmActors.Cli.Output;
using SwarmActors.Scenarios.Files;
using SwarmActors.Scenarios.Writing;
using SwarmActors.Studies.Plots;
using SwarmActors.Trials.Calibrating;
using SwarmActors.Trials.Files;
using SwarmActors.Trials.Labs;

namespace SwarmActors.Cli.Commands;

internal sealed class CalibrateCommand : Subcommand
{
    private readonly Argument<string> _lab = LabArguments.Argument();
    private readonly Option<bool> _arm = LabArguments.Arm();
    private readonly Option<string> _out = new("--out")
    {
        Description = "The new lab file. A picture of the cars' responses, and the recorded drives, go beside it.",
        HelpName = "NEW.yaml",
        Required = true,
    };

    public CalibrateCommand(Terminal terminal)
        : base(
            "calibrate",
            "Drive each car of a lab alone, measure its motors and markers, and write a lab file with the results.",
            terminal
        ) => Takes(_lab, _out, Force, _arm, Json);

    protected override async Task<int> ExecuteAsync(ParseResult args, CancellationToken stop)
    {
        using var suspendStop = new SuspendStop();
        var terminal = Terminal with { SuspendStop = suspendStop };
        var file = LabLoader.Open(args.GetRequiredValue(_lab), terminal);
        var path = args.GetRequiredValue(_out);
        var force = args.GetValue(Force);
        OutputFile.CheckFree(path, force, [file.Path, .. file.Files]);

        var drives = OutputFile.FreeAfter(Path.ChangeExtension(path, ".drives"));
        var calibration = new LabCalibration(file, drives, terminal, onCar: args.GetValue(Json) ? _ => { }
        : Print)
        {
            HasArmFlag = args.GetValue(_arm),
        };
        var (lab, cars, interruption) = await calibration.RunAsync(stop);

        // What was found before a fault or a stop is kept, but does not replace a file that may be complete.
        path = interruption is not null && force ? OutputFile.FreeAfter(path) : path;
        var calibrated = cars.Where(car => car.Fault is null).Select(car => car.Car).ToList();
        if (calibrated.Count > 0)
            OutputFile.Write(path, force, LabFileWriter.Write(file, lab, calibrated, path));
        var picture = Draw(cars, path, force);
        if (interruption is not null)
            Terminal.Report([new Problem(new SourceLocation("swarm calibrate"), $"the cars were stopped: {interruption}")]);

        var written = calibrated.Count > 0 ? path : null;
        if (args.GetValue(Json))
        {
            Terminal.Print(
                new JsonObject
                {
                    ["file"] = written,
                    ["picture"] = picture,
                    ["drives"] = Directory.Exists(drives) ? drives : null,
                    ["interruption"] = interruption,
                    ["cars"] = new JsonArray([.. cars.Select(CalibrationReport.JsonOf)]),
                }
            );
        }
        else
        {
            Terminal.Print([
                written is null
                    ? "No car was calibrated, so no lab file was written."
                    : $"{calibrated.Count} of {lab.RadioCars.Length} cars are calibrated in {written}. {(calibrated.Count == lab.RadioCars.Length ? "Give that file to --lab." : "Mend any fault, and calibrate again before a trial.")}",
                .. picture is null ? [] : new[] { $"{picture} shows commanded against measured." },
            ]);
        }

        return calibrated.Count == lab.RadioCars.Length ? ExitStatus.Done : ExitStatus.Failed;
    }

    /// <returns>The picture's path; null if no car got as far as its pulses.</returns>
    private static string? Draw(ImmutableArray<CarResult> cars, string labFile, bool force)
    {
        if (cars.Where(car => !car.Response.IsEmpty).Select(CalibrationReport.ChartsOf).ToList() is not [_, ..] rows)
            return null;

        var path = Path.ChangeExtension(labFile, ".png");
        path = force && path != labFile ? path : OutputFile.FreeAfter(path);
        OutputFile.Write(path, force, stream => ResponsePicture.WritePng(rows, stream));
        return path;
    }

    private void Print(CarResult car) => Terminal.Print(CalibrationReport.TextOf(car).Select(Problem.WithoutControlCharacters));
}
