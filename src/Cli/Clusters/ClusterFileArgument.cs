using System.CommandLine;

namespace SwarmActors.Cli.Clusters;

/// <summary>The part of a command line that names a cluster.</summary>
internal static class ClusterFileArgument
{
    public static Argument<string> Argument() => new("FILE") { Description = "A cluster file." };
}
