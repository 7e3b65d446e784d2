using SwarmActors.Clustering.Security;
using SwarmActors.Clustering.Transport;
using SwarmActors.Clustering.Wire;
using SwarmActors.Core.Behaviours;
using SwarmActors.Scenarios.Clusters;
using SwarmActors.Trials.Operators;

namespace SwarmActors.Trials.Clusters;

/// <summary>Loads the certificate and the build information that this process shows to a cluster.</summary>
public static class NodeIdentityLoader
{
    /// <param name="node">Whose certificate to use; null for any that is on this PC.</param>
    /// <returns>An identity whose messages go to <paramref name="ui"/>.</returns>
    public static NodeIdentity Load(ClusterSpec cluster, NodeSpec? node, BehaviourCatalogue behaviours, IOperatorUi ui)
    {
        var credentials = node is null
            ? NodeCredentials.LoadAny(cluster, TimeProvider.System)
            : NodeCredentials.Load(cluster, node, TimeProvider.System);
        if (credentials?.Warning is { } warning)
            ui.Warn(cluster.Path, warning);

        return new NodeIdentity(cluster, credentials, BuildInfo.Of(ToolVersion.Text, behaviours), ui.ShowMessage);
    }
}
