using MessagePack;
using SwarmActors.Core.Bodies;
using SwarmActors.Core.Cars;
using SwarmActors.Core.Geometry;
using SwarmActors.Core.Tracking;

namespace SwarmActors.Core.Runs;

/// <summary>One tick of a run: the states at its start, and the commands worked out from them.</summary>
/// <param name="States">By id, for each moving body.</param>
/// <param name="Wanted">By id, what each car asked for; zero if it missed the tick.</param>
/// <param name="Sent">By id, what the guard let through.</param>
[MessagePackObject]
public sealed record Frame(
    [property: Key(0)] int Tick,
    [property: Key(1)] ImmutableArray<BodyState> States,
    [property: Key(2)] ImmutableArray<Vec2> Wanted,
    [property: Key(3)] ImmutableArray<Vec2> Sent,
    [property: Key(4)] TickNotes Notes
);

/// <summary>What happened in a tick besides motion. Most ticks have nothing to note.</summary>
/// <param name="Absent">The cars that are off the floor, whose states mean nothing.</param>
[MessagePackObject]
public sealed record TickNotes(
    [property: Key(0)] Circumstances Circumstances,
    [property: Key(1)] ImmutableArray<ProgressChange> Progress,
    [property: Key(2)] ImmutableArray<Contact> Contacts,
    [property: Key(3)] ImmutableArray<int> Absent,
    [property: Key(4)] Tracked? Tracked = null
)
{
    public static TickNotes None { get; } = new(Circumstances.Normal, [], [], []);

    [IgnoreMember]
    public bool IsEmpty =>
        Circumstances is { Stop: false, Disruptions.IsEmpty: true }
        && Progress.IsEmpty
        && Contacts.IsEmpty
        && Absent.IsEmpty
        && Tracked is null;

    [IgnoreMember]
    public ImmutableArray<Trouble> Troubles => Tracked?.Troubles ?? [];

    [IgnoreMember]
    public ImmutableArray<string> Outages => Tracked?.Readings.Outages ?? [];

    [IgnoreMember]
    public bool IsDisarmed => Tracked?.Readings.Armed == false;

    public bool IsUnseen(int body) => Troubles.Any(trouble => trouble.Body == body && trouble.IsUnseen);
}

/// <summary>What came from a lab's devices in a tick, and the bodies that could not be trusted after it.</summary>
[MessagePackObject]
public sealed record Tracked([property: Key(0)] Readings Readings, [property: Key(1)] ImmutableArray<Trouble> Troubles);

[MessagePackObject]
public readonly record struct ProgressChange([property: Key(0)] int Car, [property: Key(1)] CarProgress Progress);

/// <summary>A car began to touch something.</summary>
/// <param name="Other">The other body's id; null for a wall.</param>
/// <param name="AtFault">False only where the wheelchair, a moving obstacle or the arm ran into the car.</param>
[MessagePackObject]
public readonly record struct Contact([property: Key(0)] int Car, [property: Key(1)] int? Other, [property: Key(2)] bool AtFault);
