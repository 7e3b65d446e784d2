using Akka.Actor;
using SwarmActors.Core.Bodies;
using SwarmActors.Core.Cars;
using SwarmActors.Core.Controllers;
using SwarmActors.Core.Faults;
using SwarmActors.Core.Geometry;
using SwarmActors.Core.Runs;
using SwarmActors.Core.Setup;

namespace SwarmActors.Agents.Neighbourhood;

/// <summary>Starts a round with the newest poses. The sender gets the <see cref="RoundClosed"/>.</summary>
/// <param name="Imposed">Disruptions to reproduce, as when a recorded run is verified.</param>
public sealed record OpenRound(int Tick, Poses Poses, ImmutableArray<Disruption> Imposed, ImmutableArray<Strike> Strikes)
    : INoSerializationVerificationNeeded
{
    /// <summary>Null while the scenario is the one that the neighbourhood was made with.</summary>
    public Scenario? Revised { get; init; }

    /// <summary>Ticks that were lost since the round before.</summary>
    public int LostTicks { get; init; }

    /// <summary>The cars that are selected on a dashboard.</summary>
    public ImmutableArray<int> Watched { get; init; } = [];

    /// <summary>What the wheelchair's assist is to work on, if anything.</summary>
    public ChairCommand? ToAssist { get; init; }
}

/// <summary>The deadline has come: go on without whoever has not answered.</summary>
public sealed record CloseRound(int Tick) : INoSerializationVerificationNeeded;

/// <summary>
/// A tick without a deadline has lasted too long. If the same bodies still keep it waiting when this comes again, the sender gets
/// <see cref="BodyTimedOut"/>. Either way it gets <see cref="StillWaiting"/>.
/// </summary>
public sealed record CheckProgress(int Tick) : INoSerializationVerificationNeeded;

/// <summary>The answer to a <see cref="CheckProgress"/>, which shows that the gateway and the neighbourhood still take messages.</summary>
/// <param name="PlansMade">If the tick waits for the planner, how many plans that has made so far.</param>
public sealed record StillWaiting(int Tick, long? PlansMade) : INoSerializationVerificationNeeded;

/// <param name="Body">The first that is waited for.</param>
/// <param name="HasJoined">If so, the round is closed without it. If not, there can be none.</param>
public sealed record BodyTimedOut(int Tick, int Body, bool HasJoined) : INoSerializationVerificationNeeded;

public sealed record RoundClosed(
    int Tick,
    ImmutableArray<Vec2> Wanted,
    ImmutableArray<double> Joints,
    ImmutableArray<ProgressChange> Progress,
    ImmutableArray<Disruption> Disruptions
) : INoSerializationVerificationNeeded
{
    public ImmutableArray<Insight> Insights { get; init; } = [];

    /// <summary>Null unless the wheelchair's assist has answered.</summary>
    public ChairCommand? Assisted { get; init; }
}

/// <summary>The cars' progress when a neighbourhood starts.</summary>
/// <param name="Progress">By id; null for a car that has not begun.</param>
public sealed record InitialProgress(ImmutableArray<CarProgress?> Progress, ImmutableArray<int> Parked);
