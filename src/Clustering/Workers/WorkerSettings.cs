using SwarmActors.Clustering.Jobs;
using SwarmActors.Core.Behaviours;
using SwarmActors.Scenarios.Clusters;

namespace SwarmActors.Clustering.Workers;

/// <summary>What a worker needs for its roles.</summary>
/// <param name="Copies">The folder for a recorder's copies.</param>
public sealed record WorkerSettings(NodeSpec Node, BehaviourCatalogue Behaviours, string Copies)
{
    /// <summary>Null if it takes no whole runs.</summary>
    public JobHost? Jobs { get; init; }

    /// <summary>What a dashboard node serves.</summary>
    public RemoteDashboard Dashboard { get; } = new(TimeProvider.System);
}
