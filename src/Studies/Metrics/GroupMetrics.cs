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

    public void Note(Frame frame, Scenario scenario)
    {
        var cars = Enumerable
            .Range(0, scenario.Cars.Length)
            .Where(id => !frame.Notes.Absent.Contains(id))
            .Select(id => frame.States[id])
            .ToArray();
        var directions = cars.Where(car => car.Velocity.Length > PathMetrics.MinSpeedForDirection)
            .Select(car => car.Velocity.Unit())
            .ToList();
        Error.Add(FormationError.In(frame, scenario));
        Spacing.Add(cars.Length > 1 ? MeanNearestDistance(Array.ConvertAll(cars, car => car.Position)) : null);
        Alignment.Add(directions.Count > 1 ? Mean(directions).Length : null);
        if (
            cars.Length > 0
            && scenario.IdOf(BodyKind.Leader) is { } leader
            && scenario.Scripted[leader - scenario.Cars.Length] is { Hand: null, Script.Orbit: { } centre }
        )
        {
            var centroid = Mean([.. cars.Select(car => car.Position)]);
            PhaseLag.Add(
                double.RadiansToDegrees(
                    PortableMath.Wrap((frame.States[leader].Position - centre).Angle - (centroid - centre).Angle)
                )
            );
        }
    }

    private static Vec2 Mean(List<Vec2> vectors) => vectors.Aggregate((sum, each) => sum + each) / vectors.Count;

    // The mean distance to the nearest other car. With the cars sorted by x, the search on each side ends at the first car whose
    // distance along x alone is no less than the best so far.
    private static double MeanNearestDistance(Vec2[] positions)
    {
        Array.Sort(positions, (a, b) => (a.X, a.Y).CompareTo((b.X, b.Y)));
        var sum = 0.0;
        for (var car = 0; car < positions.Length; car++)
        {
            var least = double.PositiveInfinity;
            for (var step = -1; step <= 1; step += 2)
            {
                for (
                    var other = car + step;
                    other >= 0 && other < positions.Length && Math.Abs(positions[other].X - positions[car].X) < least;
                    other += step
                )
                {
                    least = Math.Min(least, (positions[other] - positions[car]).Length);
                }
            }

            sum += least;
        }

        return sum / positions.Length;
    }
}
