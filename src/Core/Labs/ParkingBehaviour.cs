using SwarmActors.Core.Behaviours;
using SwarmActors.Core.Bodies;
using SwarmActors.Core.Geometry;
using SwarmActors.Core.Maths;

namespace SwarmActors.Core.Labs;

/// <summary>
/// Parks a car exactly on its start mark from nearby. A car that rolls drives back and forth until it is lined up. A mecanum car
/// slides there, and is turned to its heading as long as it has a command.
/// </summary>
internal sealed class ParkingBehaviour(BehaviourContext context, BodyState mark) : IBehaviour
{
    // m/s, slow enough that the velocity controller backs towards what is behind the car.
    private const double Speed = 0.2;

    // Metres from the mark at which the car reverses direction.
    private const double MaxExcursion = 0.25;

    // Metres along the mark's line to the point that it steers for.
    private const double LookAhead = 0.15;

    // Metres to the side within which it is lined up.
    private const double LateralTolerance = 0.025;

    // Radians within which it is lined up.
    private const double HeadingTolerance = 0.08;

    // Metres along the line within which it has arrived.
    private const double PositionTolerance = 0.015;

    // m/s below which the car counts as blocked by the guard.
    private const double BlockedSpeed = 0.05;

    // It changes gear when it has been blocked for this long.
    private const double MaxBlockedSeconds = 0.35;

    // The mark's heading in radians. The mark's position is the car's goal.
    private static readonly NumberParameter Heading = new("heading", 0, double.MinValue, double.MaxValue);

    private int _gear = 1;
    private int _blockedTicks;
    private bool _isLinedUp;

    public static BehaviourModel Model { get; } =
        new("parking", [Heading], context => new ParkingBehaviour(
            context,
            new BodyState(context.Car.Goals[0], context.Settings.ValueOf(Heading), Vec2.Zero)
        ));

    public double Range => 0;

    public static BehaviourSpec Facing(double heading) => Model.With(_ => heading, choice => choice.Choices[0]);

    public Intent Decide(in Situation situation)
    {
        var self = situation.Self;
        if (!context.Car.Vehicle.Rolls)
            return Intent.Velocity(((mark.Position - self.Position) * 2).Cap(Speed));

        var offset = (self.Position - mark.Position).RotateBack(Vec2.FromAngle(mark.Heading));
        var heading = PortableMath.Wrap(self.Heading - mark.Heading);
        var hysteresis = _isLinedUp ? 2 : 1;
        _isLinedUp = Math.Abs(offset.Y) < hysteresis * LateralTolerance && Math.Abs(heading) < hysteresis * HeadingTolerance;
        if (_isLinedUp && Math.Abs(offset.X) < PositionTolerance)
            return Intent.Velocity(Vec2.Zero);

        _blockedTicks = self.Velocity.Length < BlockedSpeed ? _blockedTicks + 1 + situation.LostTicks : 0;
        if (_isLinedUp)
        {
            _gear = offset.X > 0 ? -1 : 1;
        }
        else if (
            context.Rate.SecondsIn(_blockedTicks) > MaxBlockedSeconds
            || _gear * offset.Dot(Vec2.FromAngle(heading)) > MaxExcursion
        )
        {
            _gear = -_gear;
            _blockedTicks = 0;
        }

        var error = PortableMath.Wrap(new Vec2(LookAhead, -_gear * offset.Y).Angle - heading);
        var speed = _isLinedUp ? Math.Min(Speed, BlockedSpeed + Math.Abs(offset.X)) : Speed;
        return Intent.Velocity(Vec2.FromAngle(self.Heading + Math.Clamp(3 * error, -1, 1)) * (_gear * speed));
    }
}
