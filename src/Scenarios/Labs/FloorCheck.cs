using SwarmActors.Core.Bodies;
using SwarmActors.Core.Labs;

namespace SwarmActors.Scenarios.Labs;

/// <summary>Judges where the cars stand.</summary>
public static class FloorCheck
{
    /// <param name="room">Metres that each real car must have around it.</param>
    public static IEnumerable<Finding> Faults(LabRun run, IReadOnlyDictionary<string, Arrival[]> seen, double room)
    {
        var scenario = run.Scenario;
        var real = run.StartingAt(Survey.PlacesIn(seen, run.Lab))
            .ListBodies()
            .Where(body => scenario.IsTracked(body.Id))
            .ToList();
        foreach (var car in real.Where(body => body.Kind == BodyKind.Car))
        {
            var (at, needs) = (car.Start.Position, car.Shape.Radius + room);
            var how = room == 0 ? "touching" : $"within {room} m of";
            if (!scenario.FloorPlan.IsClear(at, needs))
            {
                yield return new Finding(
                    car.Name,
                    $"{car.Name} is at {at}, {how} or beyond a wall or an obstacle. Move it, or correct tracking.origin.",
                    IsFault: true
                );
            }
            foreach (
                var other in real.Where(other =>
                    other.Id > car.Id && other.ShapeAt(other.Start).ClearanceOf(at - other.Start.Position).Distance < needs
                )
            )
            {
                yield return new Finding(car.Name, $"{car.Name} is {how} {other.Name}. Move them apart.", IsFault: true);
            }
        }

        foreach (var spare in run.Lab.Spares)
        {
            if (
                Survey.SightingsOf(spare.Body, seen, run.Lab) is [.., var last]
                && scenario.Walls?.DistanceFrom(last.Position, atMost: 1) > 0
            )
            {
                yield return new Finding(
                    spare.Name,
                    $"{spare.Name} is on the floor, but the scenario has no car of that name, so nothing would avoid it. Take it off, or correct its name.",
                    IsFault: true
                );
            }
        }
    }
}
