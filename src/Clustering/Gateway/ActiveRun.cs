using System.Collections.Concurrent;
using SwarmActors.Core.Runs;

namespace SwarmActors.Clustering.Gateway;

/// <summary>The run that is in progress on the cluster.</summary>
/// <param name="Name">Unique to this trial. Copies of the run file are named after it.</param>
/// <param name="Scenario">The scenario's name.</param>
/// <param name="File">Null if the run is not recorded.</param>
public sealed record ActiveRun(string Name, string Scenario, string? File, Homes Homes)
{
    /// <summary>By node, how many events its copy of the file holds.</summary>
    internal ConcurrentDictionary<string, long> Copies { get; } = [];
}
