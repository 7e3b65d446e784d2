using SwarmActors.Core.Bodies;
using SwarmActors.Core.Controllers;
using SwarmActors.Core.Geometry;
using SwarmActors.Core.Setup;
using SwarmActors.Core.Tracking;

namespace SwarmActors.Gateways.Simulation;

/// <summary>One car's bump switch and range sensors, and the stop that its firmware makes of them.</summary>
internal sealed class SensorModel(int id, double radius, CarSensors sensors)
{
    // Two beams: the first looks behind, and the second ahead.
    private readonly LidarScanner _scanner = new(new Lidar(Beams: 2, Math.Tau, radius + sensors.Range, Noise: 0, Vec2.Zero));
    private double _heldUntil = double.NegativeInfinity;
    private bool _isTouching;

    public SensorReading Reading { get; private set; }

    /// <param name="states">Of every moving body, by id.</param>
    /// <param name="absent">Those that are off the floor.</param>
    public SensorReading Measure(
        Scenario scenario,
        ImmutableArray<Body> bodies,
        BodyState[] states,
        ImmutableArray<int> absent,
        double now
    )
    {
        var here = states[id].Position;
        ImmutableArray<ObservedBody> near =
        [
            .. from body in bodies.Take(states.Length)
            let state = states[body.Id]
            where
                body.Id != id
                && !body.Kind.IsMark()
                && (state.Position - here).Length < body.Shape.Extent + radius + sensors.Range
                && !absent.Contains(body.Id)
            select new ObservedBody(body.Name, body.Kind, body.ShapeAt(state), state.Position, state.Velocity),
        ];
        var wasTouching = _isTouching;
        _isTouching =
            sensors.HasBumper
            && (
                !scenario.FloorPlan.IsClear(here, radius)
                || near.Any(body => body.Shape.ClearanceOf(here - body.Position).Distance < radius)
            );
        _heldUntil = _isTouching ? now + CarSensors.BumpHold : _heldUntil;
        var ranges = sensors.Range > 0 ? _scanner.Scan(scenario, tick: 0, states[id], near) : [];
        return Reading = new SensorReading(id, _isTouching && !wasTouching, FromRim(beam: 1), FromRim(beam: 0));

        double? FromRim(int beam) => ranges.IsEmpty ? null : Math.Round(Math.Max(0, ranges[beam] - radius) * 1000) / 1000;
    }

    /// <summary>Whether the firmware cuts the motors.</summary>
    /// <param name="forwards">The speed along its heading that it is commanded.</param>
    public bool Stops(double forwards, double now) =>
        now < _heldUntil || (forwards != 0 && (forwards > 0 ? Reading.Ahead : Reading.Behind) < sensors.StopWithin);
}
