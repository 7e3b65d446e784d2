using MessagePack;
using SwarmActors.Core.Geometry;

namespace SwarmActors.Core.Tracking;

/// <summary>The command that an onboard car reports that it chose.</summary>
/// <param name="Tick">That in which the guard set the limits within which it chose.</param>
/// <param name="Command">In the car's own frame: m/s forwards, and m/s to the left or radians of steering.</param>
[MessagePackObject]
public readonly record struct CarChoice(
    [property: Key(0)] int Car,
    [property: Key(1)] int Tick,
    [property: Key(2)] Vec2 Command,
    [property: Key(3)] ChoiceKind Kind
);

/// <summary>How an onboard car came to its command.</summary>
public enum ChoiceKind
{
    /// <summary>Its behaviour asked for it.</summary>
    Own = 0,

    /// <summary>Its behaviour asked for one outside the limits.</summary>
    Clamped = 1,

    /// <summary>It lacked a setting or its own pose, and took the host's command.</summary>
    Host = 2,
}
