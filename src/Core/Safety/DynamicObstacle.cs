using System.Runtime.CompilerServices;
using SwarmActors.Core.Bodies;
using SwarmActors.Core.Geometry;
using SwarmActors.Core.Maths;
using SwarmActors.Core.Scripts;
using SwarmActors.Core.Setup;
using SwarmActors.Core.Tracking;
using SwarmActors.Core.Vehicles;

namespace SwarmActors.Core.Safety;

/// <summary>
/// A body that moves and that the guard does not command: the wheelchair, a person, a moving obstacle, or a link of the arm. It can
/// get anywhere within ½·a·t² of its straight course, or fall short by braking, and an outline can turn. It gets no velocity constraint, because a rider keeps to no share of
/// a gap, and a constraint would only stop cars in the chair's path.
/// </summary>
/// <param name="carrier">The id of the body whose velocity it shares; null if it is fixed to the floor.</param>
/// <param name="limits">Those of the carrier.</param>
/// <param name="partSpeed">m/s at which its parts may move relative to the carrier.</param>
internal sealed class DynamicObstacle(Body body, int? carrier, Script? limits, double partSpeed, TickRate rate)
{
    // Metres. It covers the paths between the two that are rolled out, and those where a command in flight was lost.
    private const double Margin = 0.03;

    // Seconds over which the speed of a box's corners decays. A tracker does not give a new heading in every tick.
    private const double CornerSpeedDecay = 0.2;

    // Metres more for an outline, so that a car which moves towards it stays 5 cm away.
    private const double OutlineMargin = 0.02;

    // Radians by which a tracked heading may be off for each metre of the position's error: markers are 0.2 m or more from their centre.
    private const double HeadingErrorPerMetre = 5;

    // The cosine of the angle within which a car goes the way that it is commanded.
    private const double SameDirection = 0.995;

    private readonly double _maxAccel = limits?.MaxAccel ?? 0;
    private readonly double _maxBraking = limits?.MaxBraking ?? 0;
    private Shape _shape = body.Shape;
    private Vec2 _position;
    private Vec2 _velocity;
    private double? _heading;
    private double _cornerSpeed;
    private Doubt _doubt;
    private int _observations;

    // By the ticks from now.
    private (int Observation, Forecast Forecast)[] _forecasts = [];

    public int Id => body.Id;

    // Null unless it has an outline.
    private HeadingBounds? Headings { get; init; }

    public static IEnumerable<DynamicObstacle> AllIn(Scenario scenario, ImmutableArray<Body> bodies)
    {
        var chair = scenario.Arm?.Root is null ? scenario.IdOf(BodyKind.Wheelchair) : null;
        foreach (var body in bodies[scenario.Cars.Length..scenario.Movers].Where(body => !body.Kind.IsMark()))
        {
            var (carrier, partSpeed) = body.Kind == BodyKind.Arm ? (chair, scenario.Arm!.Speed) : (body.Id, 0);
            var limits = carrier is { } id ? scenario.Scripted[id - scenario.Cars.Length].Script : null;
            var headingError = scenario.IsTracked(body.Id) ? HeadingErrorPerMetre * scenario.Sensing!.Error : 0;
            yield return new DynamicObstacle(body, carrier, limits, partSpeed, scenario.Rate)
            {
                Headings = body.Shape.Polygon is null
                    ? null
                    : new(limits?.Chair ?? ChairLimits.Usual, headingError, scenario.Rate),
            };
        }
    }

    /// <summary>Call it in every tick in which the body is on the floor.</summary>
    /// <param name="doubts">By id.</param>
    public void Observe(Poses poses, Doubt[] doubts)
    {
        var states = poses.States;
        _observations++;
        _shape = body.ShapeAt(states[body.Id]);
        _position = states[body.Id].Position;
        (_velocity, _doubt) = carrier is { } id ? (states[id].Velocity, doubts[id]) : default;
        Headings?.Observe(
            states[body.Id].Heading,
            _doubt.Age,
            isSeen: !poses.Troubles.Any(trouble => trouble.Body == body.Id && trouble.IsUnseen),
            isUnknown: poses.Troubles.Contains(new Trouble(body.Id, TroubleKind.UnknownHeading))
        );
        if (body is not { Turns: true, Kind: not BodyKind.Arm, Shape.Polygon: null })
            return;

        // A tracked or recorded box may be swung round, which moves its ends and not its centre.
        var heading = states[body.Id].Heading;
        var corners = Math.Abs(PortableMath.Wrap(heading - _heading ?? 0)) / rate.Dt * body.Shape.Extent;
        _cornerSpeed = Math.Max(corners, _cornerSpeed * (1 - rate.Dt / CornerSpeedDecay));
        _heading = heading;
    }

    /// <summary>
    /// Whether, with this as its last command, the car stops without the obstacle being able to meet its front half.
    /// </summary>
    public bool IsAvoidedBy(StoppingEnvelope car, double radius, BodyState state, Vec2 command)
    {
        if (IsOutOfReach(car, radius, state, command))
            return true;

        // The command may last until it times out, or end at the next one, a brake. The first fails more often.
        var delayed = car.AfterDelay(state);
        return StopsClear(car, radius, delayed, command, car.HoldTicks)
            && StopsClear(car, radius, delayed, command, car.DelayTicks + 1)
            && (TurnedAtOnce(car, delayed, command) is not { } turned || StopsClear(car, radius, turned, command, car.HoldTicks));
    }

    /// <summary>Whether the two cannot meet before the car stands, whichever way it drives at up to this command's speed.</summary>
    public bool IsOutOfReach(StoppingEnvelope car, double radius, in BodyState state, Vec2 command)
    {
        var speed = Math.Max(car.TopSpeed, car.Vehicle.SpeedOf(command));
        var seconds = car.Hold + car.Vehicle.BrakingTime(speed) + 2 * rate.Dt;
        var closingDistance = (speed + _velocity.Length) * seconds + DeviationWithin(seconds) + car.PathError;
        var offset = state.Position - _position;
        var distance = Headings is null ? _shape.ClearanceOf(offset).Distance : offset.Length - _shape.Extent - OutlineMargin;
        return distance > radius + closingDistance;
    }

    /// <summary>
    /// The state of a car with real motors that takes a command's direction at once; null if it goes about that way already. Its lag is
    /// only an upper bound, so a command that would merely slow or deflect the modelled car may turn the real one.
    /// </summary>
    private static BodyState? TurnedAtOnce(StoppingEnvelope car, BodyState state, Vec2 command)
    {
        var commanded = car.Vehicle.Rolls ? Vec2.FromAngle(state.Heading) * command.X : command;
        var along = state.Velocity.Dot(commanded.Unit());
        return car.Vehicle.Calibration is { } motors && along < SameDirection * state.Velocity.Length
            ? state with
            {
                Velocity = commanded.Cap(Math.Max(0, along) + motors.Acceleration * (car.Hold - car.Vehicle.Delay)),
            }
            : null;
    }

    /// <param name="state">When the command begins to act. What happens until then is no reason to refuse it.</param>
    private bool StopsClear(StoppingEnvelope car, double radius, BodyState state, Vec2 command, int brakeAt)
    {
        var trajectory = new Trajectory(car.Vehicle, state, command, rate.Dt);
        for (var tick = car.DelayTicks; tick < brakeAt || trajectory.State.Velocity != Vec2.Zero; tick++)
        {
            if (tick == brakeAt)
                trajectory = new Trajectory(car.Vehicle, trajectory.State, Vec2.Zero, rate.Dt);

            trajectory.Step();
            if (CanMeetFrontHalf(trajectory.State.Position, trajectory.State.Velocity, radius, car, tick + 1))
                return false;
        }

        return true;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private bool CanMeetFrontHalf(Vec2 position, Vec2 velocity, double radius, StoppingEnvelope car, int ticks)
    {
        var speed = velocity.Length;
        if (!(speed > Vec2.Negligible))
            return false;

        ref readonly var forecast = ref ForecastAfter(ticks);
        var offset = position - forecast.Position;
        var withinStep = (velocity - _velocity).Length * rate.Dt;
        var deviation = forecast.Deviation + withinStep + car.PathError;
        if (Headings is null)
        {
            offset -= new Segment(Vec2.Zero, forecast.Shortfall).NearestTo(offset);
            return CanMeetFrontHalf(offset, velocity, radius, deviation);
        }

        deviation += OutlineMargin;
        return !(offset.Length > forecast.Reach + deviation + radius)
            && forecast.Outline.CanMeetFrontHalf(
                _shape.Polygon!,
                offset,
                radius,
                velocity / speed,
                car.Vehicle.Calibration?.TrackingError ?? 0,
                deviation
            );
    }

    /// <summary>Every roll-out of a tick shares these. Two threads that make one at the same time write the same values.</summary>
    private ref readonly Forecast ForecastAfter(int ticks)
    {
        var forecasts = _forecasts;
        if (ticks >= forecasts.Length)
            _forecasts = forecasts = new (int, Forecast)[2 * ticks];

        ref var entry = ref forecasts[ticks];
        if (Volatile.Read(ref entry.Observation) != _observations)
        {
            entry.Forecast = Predict(rate.SecondsIn(ticks));
            Volatile.Write(ref entry.Observation, _observations);
        }

        return ref entry.Forecast;
    }

    private Forecast Predict(double seconds)
    {
        var shortfall = ShortfallWithin(seconds);
        var turns = Headings?.After(seconds) ?? default;
        var (turn, spread, growth) = turns;

        // A turn also bends its course. The two wheels share one limit between speeding up and turning faster, so only the larger counts.
        var curving = _velocity.Length * seconds * ((Math.Abs(turn) + spread) / 2 + growth / 3);
        return new Forecast(
            _position + _velocity * seconds,
            DeviationWithin(seconds),
            shortfall,
            _shape.Extent + shortfall.Length,
            new SweptOutline(
                _shape.Axis,
                turns,
                shortfall,
                spread < Math.PI ? Math.Max(0, growth * _shape.Extent - AccelerationWithin(seconds)) + curving : 0
            )
        );
    }

    private bool CanMeetFrontHalf(Vec2 offset, Vec2 velocity, double radius, double deviation)
    {
        var (distance, away) = _shape.ClearanceOf(offset);
        var gap = distance - radius;
        if (velocity.Dot(away) > 0)
        {
            // From behind, the nearest contact that would count is square on to one side.
            var aside = velocity.Left() * ((radius + _shape.Radius) / velocity.Length);
            gap =
                Math.Min(_shape.ClearanceOf(offset + aside).Distance, _shape.ClearanceOf(offset - aside).Distance)
                + _shape.Radius;
        }

        return !(gap > deviation);
    }

    /// <summary>From where its straight course leads to where it is if it brakes, as it may have since its velocity was measured.</summary>
    private Vec2 ShortfallWithin(double seconds)
    {
        if (_maxBraking == 0)
            return Vec2.Zero;

        var sinceMeasured = _doubt.Age + (_doubt.Noise > 0 ? Sensing.Window / 2 : 0) + rate.Dt / 2;
        var speed = Math.Max(0, _velocity.Length - _maxBraking * sinceMeasured);
        var braking = Math.Min(seconds, speed / _maxBraking);
        return _velocity.Unit() * ((speed - _maxBraking * braking / 2) * braking) - _velocity * seconds;
    }

    private double DeviationWithin(double seconds) =>
        Margin + _doubt.Metres + (partSpeed + _cornerSpeed + _doubt.Speed + _doubt.Noise) * seconds + AccelerationWithin(seconds);

    private double AccelerationWithin(double seconds) => _maxAccel * seconds * (seconds + rate.Dt) / 2;

    /// <summary>Where it can be at one moment.</summary>
    /// <param name="Position">On its straight course.</param>
    /// <param name="Reach">Metres from there that its outline can cover, without the deviation.</param>
    private readonly record struct Forecast(Vec2 Position, double Deviation, Vec2 Shortfall, double Reach, SweptOutline Outline);
}
