namespace SwarmActors.Scenarios.Clusters;

/// <summary>A lab's PCs, as its cluster file lists them.</summary>
/// <param name="Path">Of the file, for messages.</param>
/// <param name="Certificates">The folder that holds them; null only if every node is on loopback.</param>
/// <param name="Wait">How long a run waits for the nodes before it gives up.</param>
public sealed record ClusterSpec(string Path, ImmutableArray<NodeSpec> Nodes, string? Certificates, TimeSpan Wait)
{
    public NodeSpec Gateway => Nodes.Single(node => node.Has(NodeRoles.Gateway));

    public ImmutableArray<NodeSpec> Workers => Nodes.Remove(Gateway);
}

/// <summary>One node of a cluster: its name, address and roles.</summary>
/// <param name="IsOptional">Whether a run starts without it if it is not up.</param>
public sealed record NodeSpec(string Name, NodeAddress Address, NodeRoles Roles, bool IsOptional = false)
{
    public bool Has(NodeRoles role) => Roles.HasFlag(role);

    public override string ToString() => $"{Name} at {Address}";
}

[Flags]
public enum NodeRoles
{
    None = 0,

    /// <summary>Has the tracker, the radio and the guard. <c>swarm run</c> is this node.</summary>
    Gateway = 1,

    /// <summary>Hosts a share of the cars.</summary>
    Agents = 2,

    /// <summary>Keeps the run's file. On a worker, that is a second copy.</summary>
    Recorder = 4,

    /// <summary>Shows the run.</summary>
    Dashboard = 8,
}

public static class RoleNames
{
    public static ImmutableArray<NodeRoles> All { get; } =
    [NodeRoles.Gateway, NodeRoles.Agents, NodeRoles.Recorder, NodeRoles.Dashboard];

    /// <summary>As cluster files spell them.</summary>
    public static ImmutableArray<string> Names(this NodeRoles roles) =>
        [.. All.Where(role => roles.HasFlag(role)).Select(role => $"{role}".ToLowerInvariant())];
}
