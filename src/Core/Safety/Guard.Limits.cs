using SwarmActors.Core.Bodies;
using SwarmActors.Core.Geometry;

namespace SwarmActors.Core.Safety;

// The limits of the onboard cars. Such a car may obey any command within them, so all of those must be safe.
public sealed partial class Guard
{
    private ImmutableDictionary<int, CommandLimits> LimitsFor(ImmutableArray<BodyState> states, Vec2[] commands)
    {
        var all = ImmutableDictionary<int, CommandLimits>.Empty;
        foreach (var id in _onboard)
        {
            var limits = CommandLimits.Widest(_scenario.Cars[id], commands[id], states[id].Heading, box =>
                AreAllSafe(id, states[id], box)
            );
            _cars[id].Permit(CornersOf(id, limits));
            all = all.Add(id, limits);
        }

        return all;
    }

    private Vec2[] CornersOf(int id, CommandLimits limits) => Array.ConvertAll(limits.Corners, _cars[id].Vehicle.Limit);

    // The constraints are convex, so the corners stand for the box. What avoids a moving body is not, so that must be out of reach.
    private bool AreAllSafe(int id, BodyState state, CommandLimits limits)
    {
        if (!_scenario.Guarded || _isSlowed[id])
            return false;

        var car = _cars[id];
        var radius = _shapes[id].Radius;
        var corners = CornersOf(id, limits);
        var fastest = corners.MaxBy(car.Vehicle.SpeedOf);
        var constraints = _constraints ??= new VelocityConstraints();
        var near = _near[id].AsSpan();
        var others = constraints.Scratch(near.Length);
        AddConstraints(
            constraints,
            id,
            fastest,
            others[..new BroadPhase(car, state.Position, radius, fastest).InRange(near, _stoppingDiscs, others)]
        );
        return constraints.HoldsBetween(corners)
            && Array.TrueForAll(_dynamicObstacles, obstacle => obstacle.IsOutOfReach(car, radius, state, fastest));
    }
}
