using MessagePack;
using SwarmActors.Agents;
using SwarmActors.Core.Faults;
using SwarmActors.Core.Runs;

namespace SwarmActors.Gateways;

/// <summary>Starts a tick. The sender gets the <see cref="TickFinished"/>.</summary>
[MessagePackObject]
public sealed record BeginTick(
    [property: Key(0)] int Tick,
    [property: Key(1)] Circumstances Imposed,
    [property: Key(2)] ImmutableArray<Strike> Strikes
) : IWireMessage;

/// <param name="Frame">Without contacts, which are the checker's to find.</param>
/// <param name="Latency">From poses in to guarded commands out.</param>
[MessagePackObject]
public sealed record TickFinished(
    [property: Key(0)] Frame Frame,
    [property: Key(1)] int Interventions,
    [property: Key(2)] TimeSpan Latency
) : IWireMessage;
