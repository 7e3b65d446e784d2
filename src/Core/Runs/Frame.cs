using MessagePack;
using SwarmActors.Core.Bodies;
using SwarmActors.Core.Cars;
using SwarmActors.Core.Controllers;
using SwarmActors.Core.Faults;
using SwarmActors.Core.Geometry;
using SwarmActors.Core.Tracking;

namespace SwarmActors.Core.Runs;

/// <summary>One tick of a run: the states at its start, and the commands worked out from them.</summary>
/// <param name="States">By id, for each moving body.</param>
/// <param name="Wanted">By id, what each car asked for; zero if it missed the tick.</param>
/// <param name="Sent">By id, what the guard let through.</param>
public sealed record Frame(
    int Tick,
    ImmutableArray<BodyState> States,
    ImmutableArray<Vec2> Wanted,
    ImmutableArray<Vec2> Sent,
    TickNotes Notes
)
{
    /// <summary>The forces of the cars that are being inspected on the dashboard. They are not recorded.</summary>
    public ImmutableArray<Insight> Insights { get; init; } = [];

    internal Poses Poses => new(States, Notes.Absent);
}

/// <summary>What happened in a tick besides motion. Most ticks have nothing to note.</summary>
/// <param name="Absent">The cars and recorded people that are off the floor, in order. Their states mean nothing.</param>
[MessagePackObject]
public sealed record TickNotes(
    [property: Key(0)] Circumstances Circumstances,
    [property: Key(1)] ImmutableArray<ProgressChange> Progress,
    [property: Key(2)] ImmutableArray<Contact> Contacts,
    [property: Key(3)] ImmutableArray<int> Absent
)
{
    public static TickNotes None { get; } = new(Circumstances.Normal, [], [], []);

    /// <summary>What came from a lab's devices.</summary>
    [Key(4)]
    public Readings? Readings { get; init; }

    /// <summary>The bodies that could not be trusted.</summary>
    [Key(5)]
    public ImmutableArray<Trouble> Troubles
    {
        get => field.IsDefault ? [] : field;
        init;
    }

    /// <summary>The injected faults that were active.</summary>
    [Key(6)]
    public ImmutableArray<Strike> Strikes
    {
        get => field.IsDefault ? [] : field;
        init;
    }

    /// <summary>Null unless a simulated wheelchair is steered by a rider, from the dashboard or by a controller.</summary>
    [Key(7)]
    public ChairSteering? Steering { get; init; }

    /// <summary>What the simulated cars' own sensors found.</summary>
    [Key(8)]
    public ImmutableArray<SensorReading> SimulatedSensors
    {
        get => field.IsDefault ? [] : field;
        init;
    }

    /// <summary>What the cars' own sensors found, whether real or simulated.</summary>
    internal IEnumerable<SensorReading> Sensors =>
        Readings is null
            ? SimulatedSensors
            :
            [
                .. SimulatedSensors,
                .. Readings.Ranges,
                .. Readings
                    .Reports.Where(report => report.Bumped)
                    .Select(report => new SensorReading(report.Car, IsBumped: true, Ahead: null, Behind: null)),
            ];

    [IgnoreMember]
    public bool IsEmpty =>
        this
            is
        {
            Circumstances: { Stop: false, Disruptions.IsEmpty: true, Acts.IsEmpty: true, IsHalted: false },
            Progress.IsEmpty: true,
            Contacts.IsEmpty: true,
            Absent.IsEmpty: true
        }
        && this
            is { Readings: null, Troubles.IsEmpty: true, Strikes.IsEmpty: true, Steering: null, SimulatedSensors.IsEmpty: true };

    [IgnoreMember]
    public ImmutableArray<string> Outages => Readings?.Outages ?? [];

    [IgnoreMember]
    public bool IsTroubled => !Troubles.IsEmpty || !Outages.IsEmpty || Circumstances.IsHeld;

    /// <summary>Whether the emergency stop is latched.</summary>
    [IgnoreMember]
    public bool IsDisarmed =>
        Readings?.Armed == false || Circumstances.IsHalted || Strikes.Has(Parts.Gateway, FaultKind.EmergencyStop);

    /// <inheritdoc cref="Readings.IsLost"/>
    [IgnoreMember]
    public bool IsLost => Readings?.IsLost == true;

    /// <summary>How many of the first <paramref name="cars"/> bodies are on the floor.</summary>
    public int CarsOn(int cars) => cars - Absent.Count(body => body < cars);

    public bool IsUnseen(int body) => Troubles.Any(trouble => trouble.Body == body && trouble.IsUnseen);
}

[MessagePackObject]
public readonly record struct ProgressChange([property: Key(0)] int Car, [property: Key(1)] CarProgress Progress);

/// <summary>A car began to touch something.</summary>
/// <param name="Other">The other body's id; null for a wall.</param>
/// <param name="AtFault">False only where the wheelchair, a moving obstacle or the arm ran into the car.</param>
[MessagePackObject]
public readonly record struct Contact([property: Key(0)] int Car, [property: Key(1)] int? Other, [property: Key(2)] bool AtFault)
{
    internal string Describe(Func<int, string> nameOf) =>
        Other is not { } other ? $"{nameOf(Car)} drove into a wall"
        : AtFault ? $"{nameOf(Car)} drove into {nameOf(other)}"
        : $"{nameOf(other)} ran into {nameOf(Car)}";
}
