using SwarmActors.Core.Behaviours;
using SwarmActors.Core.Bodies;
using SwarmActors.Core.Geometry;
using SwarmActors.Core.Maths;

namespace SwarmActors.Core.Labs;

/// <summary>
/// Puts a car that is near its mark exactly on it. One that rolls shuffles to and fro until it is lined up, as a driver
/// would. A mecanum car slides there, and is turned to its heading as long as it has a command.
/// </summary>
internal sealed class Parking(BehaviourContext context, BodyState mark) : IBehaviour
{
    // m/s, slow enough that the velocity controller backs towards what is behind the car.
    private const double Speed = 0.2;

    // Metres: how far from the mark it shuffles, and how far along the mark's line it aims.
    private const double Room = 0.25;
    private const double LookAhead = 0.15;

    // Metres and radians within which it is lined up, and metres within which it is there.
    private const double Aside = 0.025;
    private const double Askew = 0.08;
    private const double There = 0.015;

    // It changes gear when the guard has held it below this speed for this many seconds.
    private const double Creeping = 0.05;
    private const double HeldFor = 0.35;

    // Radians. The mark's place is the car's goal.
    private static readonly NumberParameter Heading = new("heading", 0, double.MinValue, double.MaxValue);

    private int _gear = 1;
    private int _heldTicks;
    private bool _isLinedUp;

    public static BehaviourModel Model { get; } =
        new("parking", [Heading], context => new Parking(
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

        var place = (self.Position - mark.Position).RotateBack(Vec2.FromAngle(mark.Heading));
        var heading = PortableMath.Wrap(self.Heading - mark.Heading);
        var slack = _isLinedUp ? 2 : 1;
        _isLinedUp = Math.Abs(place.Y) < slack * Aside && Math.Abs(heading) < slack * Askew;
        if (_isLinedUp && Math.Abs(place.X) < There)
            return Intent.Velocity(Vec2.Zero);

        _heldTicks = self.Velocity.Length < Creeping ? _heldTicks + 1 + situation.LostTicks : 0;
        if (_isLinedUp)
        {
            _gear = place.X > 0 ? -1 : 1;
        }
        else if (context.Rate.SecondsIn(_heldTicks) > HeldFor || _gear * place.Dot(Vec2.FromAngle(heading)) > Room)
        {
            _gear = -_gear;
            _heldTicks = 0;
        }

        var error = PortableMath.Wrap(new Vec2(LookAhead, -_gear * place.Y).Angle - heading);
        var speed = _isLinedUp ? Math.Min(Speed, Creeping + Math.Abs(place.X)) : Speed;
        return Intent.Velocity(Vec2.FromAngle(self.Heading + Math.Clamp(3 * error, -1, 1)) * (_gear * speed));
    }
}
