using SwarmActors.Core.Behaviours;
using SwarmActors.Core.Runs;
using SwarmActors.Core.Setup;
using SwarmActors.Scenarios.Clusters;

namespace SwarmActors.Clustering.Workers;

/// <summary>What a worker needs for its roles.</summary>
/// <param name="Copies">The folder for a recorder's copies.</param>
/// <param name="Screen">Where a dashboard node shows the trial.</param>
public sealed record Duties(NodeSpec Node, BehaviourCatalogue Behaviours, string Copies, IScreen? Screen = null);

/// <summary>Is shown a trial's newest frame some twenty times a second. No call may wait.</summary>
public interface IScreen
{
    void Begin(Scenario scenario);

    void Show(Frame frame);

    /// <summary>The trial is over, or out of reach.</summary>
    void Clear();
}
