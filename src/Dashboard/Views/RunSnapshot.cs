using SwarmActors.Core.Acts;
using SwarmActors.Core.Cars;
using SwarmActors.Core.Runs;
using SwarmActors.Core.Setup;

namespace SwarmActors.Dashboard.Views;

/// <summary>A run as it stands in one frame, with what earlier frames said that still holds. It never changes, so any thread may read it.</summary>
/// <param name="Progress">By car, as are the homes.</param>
/// <param name="Homes">The node that hosts each car; null without a cluster.</param>
internal sealed record RunSnapshot(
    Scenario Scenario,
    Frame Frame,
    ImmutableArray<CarProgress?> Progress,
    ImmutableArray<string?> Homes
)
{
    public ImmutableDictionary<int, double> Volts { get; private init; } = [];

    public ImmutableHashSet<int> Parked { get; private init; } = [];

    /// <summary>At fault, so far.</summary>
    public int Contacts { get; private init; }

    public double Seconds => Scenario.Rate.SecondsIn(Frame.Tick);

    /// <summary>Before the first tick.</summary>
    public static RunSnapshot Of(Scenario scenario)
    {
        var cars = scenario.Cars.Length;
        var absent = scenario.Cars.Index().Where(car => !car.Item.Schedule.IsOnAt(0)).Select(car => car.Index);
        var standing = new Frame(
            0,
            [.. scenario.ListBodies().Take(scenario.Movers).Select(body => body.Start)],
            [.. new Core.Geometry.Vec2[cars]],
            [.. new Core.Geometry.Vec2[cars]],
            TickNotes.None with
            {
                Absent = [.. absent],
            }
        );
        return new RunSnapshot(scenario, standing, [.. new CarProgress?[cars]], [.. new string?[cars]]);
    }

    public RunSnapshot After(Frame frame)
    {
        var notes = frame.Notes;
        if (notes.IsEmpty)
            return this with { Frame = frame };

        var disruptions = notes.Circumstances.Disruptions;
        return new RunSnapshot(
            Scenario.After(frame),
            frame,
            Changed(Progress, notes.Progress.Select(change => (change.Car, (CarProgress?)change.Progress))),
            Changed(
                Homes,
                disruptions.Where(noted => noted.Kind == DisruptionKind.Moved).Select(noted => (noted.Body, noted.Cause))
            )
        )
        {
            Volts = Volts.SetItems(
                (notes.Readings?.Reports ?? [])
                    .Where(report => report.Volts > 0)
                    .Select(report => KeyValuePair.Create(report.Car, report.Volts))
            ),
            Parked = Parked.Union(disruptions.Where(noted => noted.Kind == DisruptionKind.Parked).Select(noted => noted.Body)),
            Contacts = Contacts + notes.Contacts.Count(contact => contact.AtFault),
        };
    }

    /// <summary>Whether the guard sent a car something else than it wanted and could do.</summary>
    public bool IsGuarded(int car) =>
        !(Frame.Wanted[car].IsFinite() && (Scenario.Cars[car].Vehicle.Limit(Frame.Wanted[car]) - Frame.Sent[car]).Length < 1e-4);

    private static ImmutableArray<T> Changed<T>(ImmutableArray<T> values, IEnumerable<(int Index, T Value)> changes)
    {
        ImmutableArray<T>.Builder? changed = null;
        foreach (var (index, value) in changes)
            (changed ??= values.ToBuilder())[index] = value;

        return changed?.MoveToImmutable() ?? values;
    }
}
