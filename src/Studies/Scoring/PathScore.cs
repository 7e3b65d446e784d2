using SwarmActors.Core.Bodies;
using SwarmActors.Core.Geometry;
using SwarmActors.Core.Scripts;

namespace SwarmActors.Studies.Scoring;

/// <summary>How one path, or the mean of many, compares with the recorded ones.</summary>
/// <param name="Ade">Metres: the mean distance from the recorded position, over its rows but the first.</param>
/// <param name="CloseShare">For one path, 1 if it ever comes within <see cref="Close"/> of someone else, and otherwise 0.</param>
/// <param name="ToVehicle">Metres: the least distance to the wheelchair's centre or the cart's centre line, if there is one.</param>
public readonly record struct PathScore(double Ade, double CloseShare, double? ToVehicle)
{
    /// <summary>Metres between centres.</summary>
    public const double Close = 0.4;

    public static PathScore OfTheRecording(ScoredPedestrian scoredPedestrian)
    {
        var line = new Polyline(scoredPedestrian.Window);
        return Of(scoredPedestrian, seconds => line.At(scoredPedestrian.Begins + seconds), endsOnArrival: false);
    }

    public static PathScore OfAStraightLine(ScoredPedestrian scoredPedestrian) =>
        Of(scoredPedestrian, scoredPedestrian.StraightAt, endsOnArrival: true);

    /// <param name="path">By tick. It stays at the last.</param>
    public static PathScore Of(ScoredPedestrian scoredPedestrian, List<Vec2> path) =>
        Of(
            scoredPedestrian,
            seconds => path[Math.Min((int)Math.Round(seconds * scoredPedestrian.Rate.PerSecond), path.Count - 1)],
            endsOnArrival: true
        );

    public static PathScore MeanOf(IReadOnlyCollection<PathScore> all) =>
        new(all.Average(one => one.Ade), all.Average(one => one.CloseShare), all.Average(one => one.ToVehicle));

    private static PathScore Of(ScoredPedestrian scoredPedestrian, Func<double, Vec2> placeAt, bool endsOnArrival)
    {
        var isClose = false;
        var toVehicle = double.PositiveInfinity;
        for (var tick = 0; tick <= scoredPedestrian.Rate.TicksToCover(scoredPedestrian.Seconds); tick++)
        {
            var place = placeAt(scoredPedestrian.Rate.SecondsIn(tick));
            var time = scoredPedestrian.Begins + scoredPedestrian.Rate.SecondsIn(tick);
            foreach (var other in scoredPedestrian.Others)
            {
                if (!Polyline.Spans(other.Points, time))
                    continue;
                if (other.Kind == BodyKind.Person)
                    isClose = isClose || (place - other.Line.At(time)).Length < Close;
                else
                    toVehicle = Math.Min(toVehicle, DistanceTo(other, place, time));
            }

            if (endsOnArrival && (place - scoredPedestrian.Goal).Length < ScoredPedestrian.ArriveWithin)
                break;
        }

        return new PathScore(
            scoredPedestrian.Window.Skip(1).Average(row => (placeAt(row.Time - scoredPedestrian.Begins) - row.Position).Length),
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
