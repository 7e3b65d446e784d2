using System.CommandLine;
using SwarmActors.Cli.Output;
using SwarmActors.Clustering.Security;
using SwarmActors.Clustering.Transport;
using SwarmActors.Clustering.Wire;
using SwarmActors.Core.Behaviours;
using SwarmActors.Scenarios.Clusters;

namespace SwarmActors.Cli.Clusters;

/// <summary>The part of a command line that names a cluster.</summary>
internal static class ClusterInput
{
    public static Argument<string> Argument() => new("FILE") { Description = "A cluster file." };

    /// <param name="node">Whose certificate to use; null for any that is on this PC.</param>
    public static NodeIdentity SiteOf(
        ClusterSpec cluster,
        NodeSpec? node,
        BehaviourCatalogue behaviours,
        Terminal terminal,
        Action<string> say
    )
    {
        var credentials = node is null
            ? Credentials.LoadAny(cluster, TimeProvider.System)
            : Credentials.Load(cluster, node, TimeProvider.System);
        if (credentials?.Warning is { } warning)
            terminal.Warn(cluster.Path, warning);

        return new NodeIdentity(cluster, credentials, BuildInfo.Of(ToolVersion.Text, behaviours), say);
    }
}
