using SwarmActors.Core.Behaviours.Formations;
using SwarmActors.Core.Bodies;
using SwarmActors.Core.Geometry;
using SwarmActors.Core.Maths;
using SwarmActors.Core.Runs;
using SwarmActors.Core.Setup;

namespace SwarmActors.Studies.Metrics;

/// <summary>How the cars move as a group.</summary>
internal sealed class GroupMetrics
{
    public RunningStats Error { get; } = new();

    public RunningStats Spacing { get; } = new();

    public RunningStats Alignment { get; } = new();

    public RunningStats PhaseLag { get; } = new();

    public void Note(Frame frame, Scenario now)
    {
        var cars = Enumerable
            .Range(0, now.Cars.Length)
            .Where(id => !frame.Notes.Absent.Contains(id))
            .Select(id => frame.States[id])
            .ToArray();
        var directions = cars.Where(car => car.Velocity.Length > PathMetrics.Adrift).Select(car => car.Velocity.Unit()).ToList();
        Error.Add(FormationError.In(frame, now));
        Spacing.Add(cars.Length > 1 ? MeanNearest(Array.ConvertAll(cars, car => car.Position)) : null);
        Alignment.Add(directions.Count > 1 ? Mean(directions).Length : null);
        if (
            cars.Length > 0
            && now.IdOf(BodyKind.Leader) is { } leader
            && now.Scripted[leader - now.Cars.Length] is { Hand: null, Script.Orbit: { } centre }
        )
        {
            var middle = Mean([.. cars.Select(car => car.Position)]);
            PhaseLag.Add(
                double.RadiansToDegrees(
                    PortableMath.Wrap((frame.States[leader].Position - centre).Angle - (middle - centre).Angle)
                )
            );
        }
    }

    private static Vec2 Mean(List<Vec2> vectors) => vectors.Aggregate((sum, each) => sum + each) / vectors.Count;

    // In order of x, a car that is further off along it than the nearest so far ends the search on that side.
    private static double MeanNearest(Vec2[] places)
    {
        Array.Sort(places, (a, b) => (a.X, a.Y).CompareTo((b.X, b.Y)));
        var sum = 0.0;
        for (var car = 0; car < places.Length; car++)
        {
            var least = double.PositiveInfinity;
            for (var step = -1; step <= 1; step += 2)
            {
                for (
                    var other = car + step;
                    other >= 0 && other < places.Length && Math.Abs(places[other].X - places[car].X) < least;
                    other += step
                )
                {
                    least = Math.Min(least, (places[other] - places[car]).Length);
                }
            }

            sum += least;
        }

        return sum / places.Length;
    }
}
