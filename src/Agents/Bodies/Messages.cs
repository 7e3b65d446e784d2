using Akka.Actor;
using MessagePack;
using SwarmActors.Core.Bodies;
using SwarmActors.Core.Cars;
using SwarmActors.Core.Controllers;
using SwarmActors.Core.Geometry;
using SwarmActors.Core.Setup;

namespace SwarmActors.Agents.Bodies;

// Between a body and its neighbourhood or, on a cluster, its group, which is always on the same node.

/// <summary>A body's first announcement.</summary>
/// <param name="Range">The greatest surface gap at which it gets the announcements of others.</param>
public sealed record BodyJoined(Announcement Announcement, double Range) : INoSerializationVerificationNeeded;

/// <summary>All that reaches a moving body in one tick.</summary>
public sealed record TickRequest(int Tick, BodyState Self, Earshot Earshot) : INoSerializationVerificationNeeded
{
    /// <summary>For a car's first tick and after one that it missed: the progress to carry on from.</summary>
    public CarProgress? Resume { get; init; }

    /// <summary>With <see cref="Resume"/>: whether its behaviour and its steering keep their memory.</summary>
    public bool Remembers { get; init; }

    /// <summary>In a replay: the request that the car answered too late, which it must compute first.</summary>
    public TickRequest? Missed { get; init; }

    /// <summary>The waypoints that a car asked for, once they are ready.</summary>
    public ImmutableArray<Vec2>? Plan { get; init; }

    /// <summary>For the arm: the states of its links.</summary>
    public ImmutableArray<BodyState>? Links { get; init; }

    /// <summary>For a wheelchair with an assist, while it is steered: the joystick, and the poses that its sensors see.</summary>
    public (ChairCommand Joystick, Poses Poses)? ToAssist { get; init; }

    /// <summary>Whether the body gave no answer in time in the round before.</summary>
    public bool FollowsMiss { get; init; }

    /// <summary>For an injected fault: the invalid command that the car is to give.</summary>
    public Vec2? Garbage { get; init; }

    /// <summary>For a car: the scenario as it stands, once someone has changed it.</summary>
    public Scenario? Revised { get; init; }

    /// <summary>Ticks that were lost since the round before.</summary>
    public int LostTicks { get; init; }

    /// <summary>Whether a car is to return its forces and route, for the dashboard.</summary>
    public bool Explains { get; init; }
}

/// <summary>A body's reply to a <see cref="TickRequest"/>.</summary>
public interface IReply : INoSerializationVerificationNeeded
{
    int Tick { get; }

    int Body { get; }
}

/// <summary>A moving body's answer. Only a car has a command and progress.</summary>
public sealed record BodyAnswered(
    int Tick,
    Announcement Announcement,
    Vec2 Command = default,
    CarProgress? Progress = null,
    Insight? Insight = null
) : IReply
{
    public int Body => Announcement.Body;

    /// <summary>From a wheelchair with an assist: the command for its motors.</summary>
    public ChairCommand? Assisted { get; init; }
}

/// <param name="Turns">The radians by which the arm wants to turn each joint.</param>
public sealed record ArmAnswered(int Tick, ImmutableArray<Announcement> Links, ImmutableArray<double> Turns) : IReply
{
    public int Body => Links[0].Body;
}

/// <summary>A body cannot answer this tick.</summary>
[MessagePackObject]
public sealed record NoAnswer([property: Key(0)] int Tick, [property: Key(1)] int Body) : IReply;

[MessagePackObject]
public sealed record BodyCrashed([property: Key(0)] int Body, [property: Key(1)] string Cause)
    : INoSerializationVerificationNeeded;
