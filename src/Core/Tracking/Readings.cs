using MessagePack;
using SwarmActors.Core.Geometry;
using SwarmActors.Core.Runs;

namespace SwarmActors.Core.Tracking;

/// <summary>The input from a lab's devices since the last tick. The journal stores it exactly, and unfiltered.</summary>
/// <param name="Now">The present, on the clock of the sightings.</param>
/// <param name="Sightings">In order of time.</param>
/// <param name="Armed">False while the emergency stop is latched.</param>
/// <param name="Outages">A message for each device that is lost.</param>
/// <param name="IsHeld">Whether one of those keeps every car standing.</param>
[MessagePackObject]
public sealed record Readings(
    [property: Key(0)] double Now,
    [property: Key(1)] ImmutableArray<Sighting> Sightings,
    [property: Key(2)] bool Armed,
    [property: Key(3)] ImmutableArray<CarReport> Reports,
    [property: Key(4)] ImmutableArray<string> Outages,
    [property: Key(5)] bool IsHeld = false
)
{
    public static Readings None { get; } = new(0, [], Armed: false, [], []);

    /// <summary>
    /// Seconds by which <see cref="Now"/> is after the tick's own time, which is its number of periods after the run began.
    /// Null in an older run, whose ticks were not kept to the tracker's clock.
    /// </summary>
    [Key(6)]
    public double? Lateness { get; init; }

    /// <summary>
    /// Whether the next tick was due before this one could begin. A lost tick records where the bodies were at its own time.
    /// No car decides in it, and no command is sent.
    /// </summary>
    [Key(7)]
    public bool IsLost { get; init; }

    /// <summary>Whether more subjects that the lab file does not name are on the floor than the run can follow.</summary>
    [Key(8)]
    public bool HasTooManyUnnamed { get; init; }

    /// <summary>Where the emergency stop was pressed, while it is latched.</summary>
    [Key(9)]
    public StopSource StoppedBy { get; init; }

    /// <summary>What onboard cars have reported.</summary>
    [Key(10)]
    public ImmutableArray<CarChoice> Choices
    {
        get => field.IsDefault ? [] : field;
        init;
    }

    /// <summary>What cars with range sensors have reported.</summary>
    [Key(11)]
    public ImmutableArray<SensorReading> Ranges
    {
        get => field.IsDefault ? [] : field;
        init;
    }
}

/// <summary>One measured pose of a body's centre, in the room's coordinates.</summary>
/// <param name="Vertical">Straight up, in the body's own axes. Turning on the floor leaves it as it is.</param>
/// <param name="IsAtRest">Whether odometry reports that it is at rest, in which case its pose may repeat.</param>
[MessagePackObject]
public readonly record struct Sighting(
    [property: Key(0)] int Body,
    [property: Key(1)] double Time,
    [property: Key(2)] Vec2 Position,
    [property: Key(3)] double Heading,
    [property: Key(4)] Vec3 Vertical,
    [property: Key(5)] bool IsAtRest = false
)
{
    public bool Repeats(Sighting other) => (Position, Heading) == (other.Position, other.Heading);
}

/// <summary>A car's status: its battery, its bump switch and whether its link is slow.</summary>
/// <param name="Volts">0 if it does not say.</param>
/// <param name="Bumped">Whether its bump switch has been pressed since the answer before.</param>
/// <param name="IsLate">Whether its answers take so long that its commands must be later than the guard allows for.</param>
[MessagePackObject]
public readonly record struct CarReport(
    [property: Key(0)] int Car,
    [property: Key(1)] double Volts,
    [property: Key(2)] bool Bumped,
    [property: Key(3)] bool IsLate = false
);
