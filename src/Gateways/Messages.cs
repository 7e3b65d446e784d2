using Akka.Actor;
using SwarmActors.Core.Faults;
using SwarmActors.Core.Runs;
using SwarmActors.Core.Setup;

namespace SwarmActors.Gateways;

/// <summary>Starts a tick. The sender gets the <see cref="TickFinished"/>.</summary>
public sealed record BeginTick(int Tick, Circumstances Imposed, ImmutableArray<Strike> Strikes)
    : INoSerializationVerificationNeeded
{
    /// <summary>Null while nobody has changed the scenario.</summary>
    public Scenario? Revised { get; init; }

    /// <summary>The cars that are being inspected on a dashboard.</summary>
    public ImmutableArray<int> Watched { get; init; } = [];
}

/// <summary>The result of a tick, which the gateway sends to the run actor.</summary>
/// <param name="Frame">Without contacts, which the checker adds later.</param>
/// <param name="Latency">From poses in to guarded commands out.</param>
/// <param name="PoseAge">The age in seconds of the oldest tracked pose that was used.</param>
public sealed record TickFinished(Frame Frame, int Interventions, TimeSpan Latency, double PoseAge, StopReason StopReason)
    : INoSerializationVerificationNeeded;
