using System.CommandLine;
using SwarmActors.Cli.Output;
using SwarmActors.Core.Labs;
using SwarmActors.Core.Setup;
using SwarmActors.Scenarios.Files;
using SwarmActors.Scenarios.Labs;

namespace SwarmActors.Cli.Labs;

/// <summary>A lab file, and a scenario as that lab plays it.</summary>
internal sealed record LoadedLab(LabFile File, LabRun Run, ImmutableArray<Problem> Warnings);

/// <summary>The parts of a command line that name a lab.</summary>
internal static class LabInput
{
    public static Argument<string> Argument() => new("LAB") { Description = "A lab file." };

    public static Option<string> Option(string description) => new("--lab") { Description = description, HelpName = "FILE" };

    public static Option<bool> Arm() => new("--arm") { Description = "Move the real cars without asking. For scripts." };

    public static LabFile Open(string path, Terminal terminal)
    {
        var file = LabFile.Open(path);
        terminal.Report(file.Warnings);
        return file;
    }

    public static LoadedLab Play(string path, Scenario scenario, Terminal terminal)
    {
        var file = Open(path, terminal);
        var (run, warnings) = file.Play(scenario);
        terminal.Report(warnings);
        return new LoadedLab(file, run, [.. file.Warnings, .. warnings]);
    }
}
