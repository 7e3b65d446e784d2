using System.CommandLine;

namespace SwarmActors.Cli.Labs;

/// <summary>The parts of a command line that name a lab.</summary>
internal static class LabArguments
{
    public static Argument<string> Argument() => new("LAB") { Description = "A lab file." };

    public static Option<string> Option(string description) => new("--lab") { Description = description, HelpName = "FILE" };

    public static Option<bool> Arm() => new("--arm") { Description = "Move the real cars without asking. For scripts." };
}
