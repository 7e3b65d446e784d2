using SwarmActors.Core.Labs;
using SwarmActors.Core.Setup;
using SwarmActors.Scenarios.Checks;
using SwarmActors.Scenarios.Files;
using SwarmActors.Scenarios.Labs;
using SwarmActors.Trials.Operators;

namespace SwarmActors.Trials.Labs;

/// <summary>A lab file, and a scenario with that lab's real bodies, limits and delays applied.</summary>
public sealed record LoadedLab(LabFile File, LabRun Run, ImmutableArray<Problem> Warnings);

/// <summary>Reads a lab file, and shows its warnings to the operator. It opens no device.</summary>
public static class LabLoader
{
    public static LabFile Open(string path, IOperatorUi ui)
    {
        var file = LabFile.Open(path);
        ui.Report(file.Warnings);
        return file;
    }

    public static LoadedLab Load(string path, Scenario scenario, IOperatorUi ui)
    {
        var file = Open(path, ui);
        var lab = Adapt(file, scenario);
        ui.Report(lab.Warnings.Skip(file.Warnings.Length));
        return lab;
    }

    /// <summary>For a controller, which is also warned of a missing footprint, and of what its cars cannot do or have not been measured to do.</summary>
    public static LoadedLab Adapt(LabFile file, Scenario scenario)
    {
        var (run, warnings) = file.Adapt(scenario);
        return new LoadedLab(
            file,
            run,
            [
                .. file.Warnings,
                .. warnings,
                .. FootprintCheck.InLab(run, file.Path),
                .. CalibrationCheck.InLab(run.Scenario, file.Path),
            ]
        );
    }

    /// <summary>For the virtual lab, which has no participant, and to which a calibration means nothing.</summary>
    public static LoadedLab LoadRoom(string path, Scenario scenario, IOperatorUi ui)
    {
        var file = Open(path, ui);
        var (run, warnings) = file.Adapt(scenario);
        ui.Report(warnings);
        return new LoadedLab(file, run, [.. file.Warnings, .. warnings]);
    }
}
