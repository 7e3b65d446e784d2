using MessagePack;
using SwarmActors.Core.Bodies;
using SwarmActors.Core.Cars;
using SwarmActors.Core.Faults;
using SwarmActors.Core.Geometry;
using SwarmActors.Core.Runs;

namespace SwarmActors.Agents.Neighbourhood;

/// <summary>Starts a round with the newest poses. The sender gets the <see cref="RoundClosed"/>.</summary>
/// <param name="Imposed">Disruptions to act out, as when a recorded run is verified.</param>
[MessagePackObject]
public sealed record OpenRound(
    [property: Key(0)] int Tick,
    [property: Key(1)] Poses Poses,
    [property: Key(2)] ImmutableArray<Disruption> Imposed,
    [property: Key(3)] ImmutableArray<Strike> Strikes
) : IWireMessage;

/// <summary>The deadline has come: go on without whoever has not answered.</summary>
[MessagePackObject]
public sealed record CloseRound([property: Key(0)] int Tick) : IWireMessage;

[MessagePackObject]
public sealed record RoundClosed(
    [property: Key(0)] int Tick,
    [property: Key(1)] ImmutableArray<Vec2> Wanted,
    [property: Key(2)] ImmutableArray<double> Joints,
    [property: Key(3)] ImmutableArray<ProgressChange> Progress,
    [property: Key(4)] ImmutableArray<Disruption> Disruptions
) : IWireMessage;

/// <summary>How the cars stand when a neighbourhood starts.</summary>
/// <param name="Progress">By id; null for a car that has not begun.</param>
public sealed record Handover(ImmutableArray<CarProgress?> Progress, ImmutableArray<int> Parked);
