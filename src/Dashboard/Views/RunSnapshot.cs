using SwarmActors.Core.Acts;
using SwarmActors.Core.Cars;
using SwarmActors.Core.Controllers;
using SwarmActors.Core.Geometry;
using SwarmActors.Core.Runs;
using SwarmActors.Core.Setup;
using SwarmActors.Recording.Verdicts;

namespace SwarmActors.Dashboard.Views;

/// <summary>
/// The state of a run at one frame, including what has accumulated from earlier frames. It is immutable, so any thread may read
/// it.
/// </summary>
/// <param name="Progress">Indexed by car.</param>
/// <param name="HostNodes">Indexed by car: the node that hosts it, or null without a cluster.</param>
internal sealed record RunSnapshot(
    Scenario Scenario,
    Frame Frame,
    ImmutableArray<CarProgress?> Progress,
    ImmutableArray<string?> HostNodes
)
{
    public ImmutableDictionary<int, double> Volts { get; init; } = [];

    public ImmutableHashSet<int> Parked { get; private init; } = [];

    /// <summary>The number of at-fault contacts so far.</summary>
    public int Contacts { get; private init; }

    /// <summary>The number of contacts so far that no car caused: those that a verdict lists beside the at-fault ones.</summary>
    public int OtherContacts { get; private init; }

    public required WheelchairContactCheck ChairCheck { get; init; }

    /// <summary>Null if the wheelchair has no lidar.</summary>
    private ChairSensors? Sensors { get; init; }

    /// <summary>The walls, obstacles and people that the wheelchair began to touch in this frame.</summary>
    public ImmutableArray<int> NewlyTouched { get; private init; } = [];

    private ImmutableArray<int> Touched { get; init; } = [];

    public double Seconds => Scenario.Rate.SecondsIn(Frame.Tick);

    /// <summary>The snapshot before the first tick.</summary>
    public static RunSnapshot Of(Scenario scenario)
    {
        var cars = scenario.Cars.Length;
        var absent = scenario.Cars.Index().Where(car => !car.Item.Schedule.IsOnAt(0)).Select(car => car.Index);
        absent = absent.Concat(
            scenario.Scripted.Index().Where(body => !body.Item.Script.IsOnAt(0)).Select(body => cars + body.Index)
        );
        var initial = new Frame(
            0,
            [.. scenario.ListBodies().Take(scenario.Movers).Select(body => body.Start)],
            [.. new Vec2[cars]],
            [.. new Vec2[cars]],
            TickNotes.None with
            {
                Absent = [.. absent],
            }
        );
        return new RunSnapshot(scenario, initial, [.. new CarProgress?[cars]], [.. new string?[cars]])
        {
            ChairCheck = new(scenario),
            Sensors = scenario.Lidar is null ? null : new(scenario),
        };
    }

    public RunSnapshot After(Frame frame)
    {
        var next = WithNotesOf(frame);
        var touched = ChairCheck.TouchedIn(frame, next.Scenario);
        var newlyTouched = WheelchairContactCheck.BegunIn(frame, touched, Touched);
        return touched.IsEmpty && Touched.IsEmpty
            ? next
            : next with
            {
                Touched = touched,
                NewlyTouched = newlyTouched,
                OtherContacts = next.OtherContacts + newlyTouched.Length,
            };
    }

    /// <summary>Where the lidar's beams hit something, in the room's frame.</summary>
    public IEnumerable<Vec2> ScanPoints()
    {
        if (Scenario.Lidar is not { } lidar || Sensors is null || Frame.Notes.IsUnseen(Scenario.Cars.Length))
            return [];

        var (position, heading, _) = Frame.States[Scenario.Cars.Length];
        var origin = position + lidar.At.Rotate(Vec2.FromAngle(heading));
        return from beam in Sensors.Scan(Scenario, Frame.Tick, Frame.Poses).Index()
               where beam.Item < lidar.Range
               select origin + Vec2.FromAngle(heading + lidar.AngleOf(beam.Index)) * beam.Item;
    }

    /// <summary>Each contact that began in this frame, in words.</summary>
    public IEnumerable<string> NewContacts() =>
        Frame
            .Notes.Contacts.Select(contact => contact.Describe(Scenario.NameOf))
            .Concat(NewlyTouched.Select(ChairCheck.Describe));

    /// <summary>Whether the guard changed a car's command, beyond holding it to the vehicle's limits.</summary>
    public bool IsGuarded(int car) =>
        !(Frame.Wanted[car].IsFinite() && (Scenario.Cars[car].Vehicle.Limit(Frame.Wanted[car]) - Frame.Sent[car]).Length < 1e-4);

    private RunSnapshot WithNotesOf(Frame frame)
    {
        var notes = frame.Notes;
        if (notes.IsEmpty)
            return this with { Frame = frame };

        var disruptions = notes.Circumstances.Disruptions;
        return this with
        {
            Scenario = Scenario.After(frame),
            Frame = frame,
            Progress = WithChanges(Progress, notes.Progress.Select(change => (change.Car, (CarProgress?)change.Progress))),
            HostNodes = WithChanges(
                HostNodes,
                disruptions
                    .Where(disruption => disruption.Kind == DisruptionKind.Moved)
                    .Select(disruption => (disruption.Body, disruption.Cause))
            ),
            Volts = Volts.SetItems(
                (notes.Readings?.Reports ?? [])
                    .Where(report => report.Volts > 0)
                    .Select(report => KeyValuePair.Create(report.Car, report.Volts))
            ),
            Parked = Parked.Union(
                disruptions.Where(disruption => disruption.Kind == DisruptionKind.Parked).Select(disruption => disruption.Body)
            ),
            Contacts = Contacts + notes.Contacts.Count(contact => contact.AtFault),
            OtherContacts = OtherContacts + notes.Contacts.Count(contact => !contact.AtFault),
        };
    }

    private static ImmutableArray<T> WithChanges<T>(ImmutableArray<T> values, IEnumerable<(int Index, T Value)> changes)
    {
        ImmutableArray<T>.Builder? changed = null;
        foreach (var (index, value) in changes)
            (changed ??= values.ToBuilder())[index] = value;

        return changed?.MoveToImmutable() ?? values;
    }
}
