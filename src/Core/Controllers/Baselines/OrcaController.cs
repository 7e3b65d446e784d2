using SwarmActors.Core.Behaviours.Crowds;
using SwarmActors.Core.Bodies;
using SwarmActors.Core.Geometry;
using SwarmActors.Core.Scripts;
using SwarmActors.Core.Setup;

namespace SwarmActors.Core.Controllers.Baselines;

/// <summary>
/// ORCA along a planned route, as the CrowdNav benchmark's robot runs it. The chair is the smallest disc that covers its bounds.
/// A chair that cannot slide turns towards the velocity found, so ORCA's guarantee does not hold for it.
/// </summary>
/// <param name="padding">Metres added to its own radius and to that of each moving body.</param>
internal sealed class OrcaController(Scenario scenario, double padding) : IChairController
{
    // Seconds in which it leaves a padded disc that it overlaps.
    private const double Period = 0.25;

    // The periods for which a command is checked against the walls.
    private const int LookAheadSteps = 3;

    private readonly Vec2 _centre = scenario.Wheelchair!.Shape.Polygon?.Bounds.Centre ?? Vec2.Zero;
    private readonly double _radius =
        scenario.Wheelchair!.Shape.Polygon?.Bounds.Size.Length / 2 ?? scenario.Wheelchair.Shape.Extent;
    private readonly ChairDrive _drive = new(scenario.Wheelchair!.Script, scenario.Rate);
    private readonly RiderRoute _route = RiderRoute.ToGoal(scenario);
    private readonly ChairObstruction _obstruction = new(scenario.Wheelchair!.Shape);
    private readonly OrcaSolver _solver = new();

    public ChairCommand Decide(ChairObservation observation)
    {
        var (position, heading, velocity) = observation.Chair;
        var centre = position + _centre.Rotate(Vec2.FromAngle(heading));
        var maxSpeed = scenario.ChairLimits.MaxSpeed;
        var surfaces = new List<Clearance>();
        scenario.FloorPlan.FindNear(centre, _radius + Orca.WallHorizon * maxSpeed, surfaces);
        _solver.Clear();
        foreach (var (distance, away) in surfaces)
            _solver.AddSurface(away, distance - _radius, Orca.WallHorizon);

        var nearest = observation
            .Bodies.Select(body => (Body: body, Offset: body.Position - centre))
            .Where(other => other.Offset.Length < Orca.Sight.Default)
            .OrderBy(other => other.Offset.LengthSquared)
            .Take((int)Orca.Neighbours.Default);
        foreach (var (body, offset) in nearest)
        {
            var radii = _radius + body.Shape.Extent + 2 * padding;
            _solver.AddNeighbour(offset, velocity, body.Velocity, radii, Orca.Horizon.Default, Period);
        }

        // It heads for the goal itself once the route leads straight there.
        var aim = _route.Aim(position) is { } ahead && _route.End is null ? ahead : scenario.ChairGoal!.Value.At;
        var preferred = ((aim - position) / Orca.SlowWithinSeconds).Cap(maxSpeed);
        var command = _drive.Towards(observation.Chair, _solver.Solve(preferred, maxSpeed), mayReverse: false);
        return scenario.ChairLimits.IsHolonomic ? command : ClearOfWalls(command, observation.Chair);
    }

    // The chair moves along its heading, and its corners swing out as it turns. So it does only as much of a command as keeps it off the walls.
    private ChairCommand ClearOfWalls(ChairCommand command, BodyState chair)
    {
        ChairCommand[] choices = [command, command with { Speed = 0 }, command with { Turn = 0 }];
        return Array.Find(choices, choice =>
            Enumerable.Range(1, LookAheadSteps).All(step => IsClearAfter(choice, step * Period))
        );

        bool IsClearAfter(ChairCommand choice, double seconds)
        {
            var position = chair.Position + Vec2.FromAngle(chair.Heading + choice.Turn * seconds / 2) * (choice.Speed * seconds);
            return _obstruction.GapTo(
                    scenario.FloorPlan,
                    new BodyState(position, chair.Heading + choice.Turn * seconds, Vec2.Zero)
                ) > 0;
        }
    }
}
