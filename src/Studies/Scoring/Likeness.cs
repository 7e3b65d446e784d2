using SwarmActors.Core.Bodies;
using SwarmActors.Core.Geometry;
using SwarmActors.Core.Scripts;

namespace SwarmActors.Studies.Scoring;

/// <summary>How one path, or the mean of many, compares with the recorded ones.</summary>
/// <param name="Ade">Metres: the mean distance from the recorded position, over its rows but the first.</param>
/// <param name="CloseShare">For one path, 1 if it ever comes within <see cref="Close"/> of someone else, and otherwise 0.</param>
/// <param name="ToVehicle">Metres: the least distance to the wheelchair's centre or the cart's centre line, if there is one.</param>
public readonly record struct Likeness(double Ade, double CloseShare, double? ToVehicle)
{
    /// <summary>Metres between centres.</summary>
    public const double Close = 0.4;

    public static Likeness OfTheRecording(Walker walker)
    {
        var line = new Polyline(walker.Window);
        return Of(walker, seconds => line.At(walker.Begins + seconds), endsOnArrival: false);
    }

    public static Likeness OfAStraightLine(Walker walker) => Of(walker, walker.StraightAt, endsOnArrival: true);

    /// <param name="path">By tick. It stays at the last.</param>
    public static Likeness Of(Walker walker, List<Vec2> path) =>
        Of(
            walker,
            seconds => path[Math.Min((int)Math.Round(seconds * walker.Rate.PerSecond), path.Count - 1)],
            endsOnArrival: true
        );

    public static Likeness MeanOf(IReadOnlyCollection<Likeness> all) =>
        new(all.Average(one => one.Ade), all.Average(one => one.CloseShare), all.Average(one => one.ToVehicle));

    private static Likeness Of(Walker walker, Func<double, Vec2> placeAt, bool endsOnArrival)
    {
        var isClose = false;
        var toVehicle = double.PositiveInfinity;
        for (var tick = 0; tick <= walker.Rate.TicksToCover(walker.Seconds); tick++)
        {
            var place = placeAt(walker.Rate.SecondsIn(tick));
            var time = walker.Begins + walker.Rate.SecondsIn(tick);
            foreach (var other in walker.Others)
            {
                if (!Polyline.Spans(other.Points, time))
                    continue;
                if (other.Kind == BodyKind.Person)
                    isClose = isClose || (place - other.Line.At(time)).Length < Close;
                else
                    toVehicle = Math.Min(toVehicle, DistanceTo(other, place, time));
            }

            if (endsOnArrival && (place - walker.Goal).Length < Walker.ArriveWithin)
                break;
        }

        return new Likeness(
            walker.Window.Skip(1).Average(row => (placeAt(row.Time - walker.Begins) - row.Position).Length),
            isClose ? 1 : 0,
            double.IsFinite(toVehicle) ? toVehicle : null
        );
    }

    private static double DistanceTo(Walk vehicle, Vec2 place, double time)
    {
        var half = vehicle.Headings.IsEmpty
            ? Vec2.Zero
            : Vec2.FromAngle(vehicle.Headings[vehicle.Line.LatestAt(time)]) * Walk.Cart.HalfSize.X;
        return new Segment(-half, half).DistanceTo(place - vehicle.Line.At(time));
    }
}
