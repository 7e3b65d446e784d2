using SwarmActors.Core.Bodies;
using SwarmActors.Core.Geometry;
using SwarmActors.Core.Scripts;

namespace SwarmActors.Studies.Scoring;

/// <summary>How one path, or the mean of many, compares with the recorded ones.</summary>
/// <param name="Ade">
/// Average displacement error, in metres: the mean distance from the recorded position, over all rows but the first.
/// </param>
/// <param name="CloseShare">For one path, 1 if it ever comes within <see cref="Close"/> of someone else, and otherwise 0.</param>
/// <param name="ToVehicle">Metres: the least distance to the wheelchair's centre or the cart's centre line, if there is one.</param>
public readonly record struct PathScore(double Ade, double CloseShare, double? ToVehicle)
{
    /// <summary>Metres between centres.</summary>
    public const double Close = 0.4;

    public static PathScore OfTheRecording(ScoredPedestrian pedestrian)
    {
        var line = new Polyline(pedestrian.Window);
        return Of(pedestrian, seconds => line.At(pedestrian.Begins + seconds), endsOnArrival: false);
    }

    public static PathScore OfAStraightLine(ScoredPedestrian pedestrian) =>
        Of(pedestrian, pedestrian.StraightAt, endsOnArrival: true);

    /// <param name="path">Positions by tick. The last one holds after the path ends.</param>
    public static PathScore Of(ScoredPedestrian pedestrian, List<Vec2> path) =>
        Of(
            pedestrian,
            seconds => path[Math.Min((int)Math.Round(seconds * pedestrian.Rate.PerSecond), path.Count - 1)],
            endsOnArrival: true
        );

    public static PathScore MeanOf(IReadOnlyCollection<PathScore> all) =>
        new(all.Average(one => one.Ade), all.Average(one => one.CloseShare), all.Average(one => one.ToVehicle));

    private static PathScore Of(ScoredPedestrian pedestrian, Func<double, Vec2> positionAt, bool endsOnArrival)
    {
        var isClose = false;
        var toVehicle = double.PositiveInfinity;
        for (var tick = 0; tick <= pedestrian.Rate.TicksToCover(pedestrian.Seconds); tick++)
        {
            var position = positionAt(pedestrian.Rate.SecondsIn(tick));
            var time = pedestrian.Begins + pedestrian.Rate.SecondsIn(tick);
            foreach (var other in pedestrian.Others)
            {
                if (!Polyline.Spans(other.Points, time))
                    continue;
                if (other.Kind == BodyKind.Person)
                    isClose = isClose || (position - other.Line.At(time)).Length < Close;
                else
                    toVehicle = Math.Min(toVehicle, (position - other.CentreNearest(position, time)).Length);
            }

            if (endsOnArrival && pedestrian.HasArrived(position))
                break;
        }

        return new PathScore(
            pedestrian.Window.Skip(1).Average(row => (positionAt(row.Time - pedestrian.Begins) - row.Position).Length),
            isClose ? 1 : 0,
            double.IsFinite(toVehicle) ? toVehicle : null
        );
    }
}
