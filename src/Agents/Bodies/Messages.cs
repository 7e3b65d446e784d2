using Akka.Actor;
using SwarmActors.Core.Bodies;
using SwarmActors.Core.Cars;
using SwarmActors.Core.Geometry;

namespace SwarmActors.Agents.Bodies;

// Between a body and its neighbourhood, which is always on the same node.

/// <summary>A body's first announcement.</summary>
/// <param name="Range">The greatest surface gap at which it wants to hear others.</param>
public sealed record Joined(Announcement Announcement, double Range) : INoSerializationVerificationNeeded;

/// <summary>All that reaches a moving body in one tick.</summary>
/// <param name="Resume">For a car's first tick and after one that it missed: the progress to carry on from.</param>
public sealed record Perceive(int Tick, BodyState Self, Earshot Earshot, CarProgress? Resume) : INoSerializationVerificationNeeded;

/// <summary>A moving body's answer. Only a car has a command and progress.</summary>
public sealed record Answered(int Tick, Announcement Announcement, Vec2 Command = default, CarProgress? Progress = null)
    : INoSerializationVerificationNeeded;

/// <summary>A body cannot answer this tick.</summary>
public sealed record Forfeited(int Tick, int Body) : INoSerializationVerificationNeeded;

public sealed record Crashed(int Body, string Cause) : INoSerializationVerificationNeeded;
