using Akka.Actor;
using SwarmActors.Clustering.Transport;
using SwarmActors.Clustering.Wire;
using SwarmActors.Scenarios.Clusters;

namespace SwarmActors.Clustering.Status;

/// <summary>One node's status, or why it gave none.</summary>
/// <param name="Fault">The cause and the remedy, if a run could not use it.</param>
public sealed record NodeReport(NodeSpec Node, NodeStatus? Status, string? Fault);

/// <summary>Asks every node of a cluster for its status, without joining.</summary>
public static class ClusterStatusQuery
{
    private static readonly TimeSpan AnswerTimeout = TimeSpan.FromSeconds(4);

    public static async Task<ImmutableArray<NodeReport>> QueryAsync(NodeIdentity nodeIdentity, CancellationToken stop)
    {
        await using var network = new RemoteActorSystem(nodeIdentity, node: null);
        return [.. await Task.WhenAll(nodeIdentity.Cluster.Nodes.Select(AskAsync))];

        async Task<NodeReport> AskAsync(NodeSpec node)
        {
            // The gateway listens only during a run.
            if (await ConnectionProbe.DiagnoseAsync(nodeIdentity, node, stop) is { } fault)
                return new NodeReport(node, Status: null, fault == ConnectionProbe.NoRun ? null : fault);

            try
            {
                var status = await network
                    .Actors.ActorSelection(nodeIdentity.EndpointOf(node))
                    .Ask<NodeStatus>(new StatusRequest(), AnswerTimeout, stop);
                return new NodeReport(
                    node,
                    status,
                    (status.Name, status.Roles) != (node.Name, node.Roles)
                        ? $"its own file has it as {status.Name}, with the roles {string.Join(", ", status.Roles.Names())}. Copy one cluster file to every PC"
                        : status.Build.MismatchWith(nodeIdentity.Build, hostsCars: false)
                );
            }
            catch (AskTimeoutException)
            {
                return new NodeReport(node, Status: null, ConnectionProbe.NoAnswer);
            }
        }
    }
}
