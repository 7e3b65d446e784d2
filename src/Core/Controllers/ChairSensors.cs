using SwarmActors.Core.Bodies;
using SwarmActors.Core.Maths;
using SwarmActors.Core.Setup;

namespace SwarmActors.Core.Controllers;

/// <summary>Makes the wheelchair's observation from a tick's poses, for a controller, an assist or a view. Any thread may call it.</summary>
internal sealed class ChairSensors(Scenario scenario)
{
    private readonly LidarScanner? _scanner = scenario.Lidar is { } lidar ? new(lidar) : null;

    // An arm that the chair carries is part of it.
    private readonly ImmutableArray<Body> _others =
    [
        .. scenario
            .ListBodies()[..(scenario.Arm?.Root is null ? scenario.FirstLink : scenario.Movers)]
            .Where(body => body.Kind != BodyKind.Wheelchair && !body.Kind.IsMark()),
    ];

    /// <param name="current">The scenario with every act so far applied.</param>
    /// <param name="headingBefore">The chair's, in the tick before; null if it is not known.</param>
    public ChairObservation Observe(Scenario current, int tick, Poses poses, double? headingBefore, ChairCommand? joystick)
    {
        var chair = poses.States[current.Cars.Length];
        var turnRate = headingBefore is { } before ? PortableMath.Wrap(chair.Heading - before) / current.Rate.Dt : 0;
        var bodies = BodiesIn(poses);
        var scan = _scanner?.Scan(current, tick, chair, bodies) ?? [];
        return new ChairObservation(current.Rate.SecondsIn(tick), chair, turnRate, bodies, scan, joystick);
    }

    /// <summary>The scan alone; empty without a lidar.</summary>
    public ImmutableArray<double> Scan(Scenario current, int tick, Poses poses) =>
        _scanner?.Scan(current, tick, poses.States[current.Cars.Length], BodiesIn(poses)) ?? [];

    private ImmutableArray<ObservedBody> BodiesIn(Poses poses)
    {
        var bodies = ImmutableArray.CreateBuilder<ObservedBody>(_others.Length);
        foreach (var body in _others)
        {
            var state = poses.States[body.Id];
            if (poses.Absent.BinarySearch(body.Id) < 0)
                bodies.Add(new ObservedBody(body.Name, body.Kind, body.ShapeAt(state), state.Position, state.Velocity));
        }

        return bodies.DrainToImmutable();
    }
}
