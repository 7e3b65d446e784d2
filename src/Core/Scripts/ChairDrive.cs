using SwarmActors.Core.Bodies;
using SwarmActors.Core.Controllers;
using SwarmActors.Core.Geometry;
using SwarmActors.Core.Maths;
using SwarmActors.Core.Setup;

namespace SwarmActors.Core.Scripts;

/// <summary>
/// Simulates a powered wheelchair's drive. Unless it is holonomic it never moves sideways. It keeps to the limits that the guard counts on.
/// </summary>
internal sealed class ChairDrive(Script script, TickRate rate)
{
    // The share of max_accel that may go into curving.
    private const double CurvingShare = 0.8;

    // A turn ends this many times faster than it begins.
    private const double TurnBrakingFactor = 2;

    // rad/s for each radian of heading error.
    private const double SteeringGain = 6;

    private readonly ChairLimits _limits = script.Chair ?? ChairLimits.Usual;
    private readonly double _braking = Math.Max(script.MaxAccel, script.MaxBraking);

    /// <summary>rad/s in the last step.</summary>
    public double TurnRate { get; set; }

    /// <summary>The turn that brings it round by an angle without overshooting.</summary>
    public double TurnBy(double angle) =>
        Math.CopySign(Math.Min(SteeringGain * Math.Abs(angle), Math.Sqrt(_limits.TurnAccel * Math.Abs(angle))), angle);

    /// <summary>Turns towards a velocity in the room and drives along it, or reverses if that is behind it.</summary>
    public ChairCommand Towards(BodyState state, Vec2 velocity, bool mayReverse)
    {
        if (velocity.Length < Vec2.Negligible)
            return default;
        if (_limits.IsHolonomic && velocity.RotateBack(Vec2.FromAngle(state.Heading)) is var (ahead, left))
            return new ChairCommand(ahead, Turn: 0, left);

        var error = PortableMath.Wrap(velocity.Angle - state.Heading);
        var gear = mayReverse && Math.Abs(error) > 0.8 * Math.PI ? -1 : 1;
        error = gear > 0 ? error : PortableMath.Wrap(error + Math.PI);
        return new ChairCommand(gear * velocity.Length * Math.Max(0, PortableMath.SinCos(error).Cos), TurnBy(error));
    }

    /// <summary>The state one tick on.</summary>
    /// <param name="isBlocked">Whether the chair must not come to a pose. It brakes, as late as it can, to stop short of one.</param>
    public BodyState Step(BodyState state, ChairCommand command, Func<BodyState, bool>? isBlocked = null)
    {
        var (next, turnRate) = Follow(state, command);
        if (isBlocked is not null && (next.Velocity != Vec2.Zero || turnRate != 0) && isBlocked(AtRest(next, turnRate)))
            (next, turnRate) = Follow(state, default);
        TurnRate = turnRate;
        return next;
    }

    /// <summary>The heading one tick on of a chair whose position is scripted, as it turns towards a wanted one.</summary>
    /// <param name="acceleration">The m/s² that its script uses in this tick.</param>
    public double Face(double heading, double wanted, double acceleration)
    {
        TurnRate = NextTurnRate(
            TurnBy(PortableMath.Wrap(wanted - heading)),
            share: Math.Max(0, 1 - acceleration / script.MaxAccel)
        );
        return PortableMath.Wrap(heading + TurnRate * rate.Dt);
    }

    /// <summary>One step of a speed or a turn rate, which falls to zero before it grows the other way.</summary>
    private static double Approach(double value, double target, double growth, double fall)
    {
        var sign = value != 0 ? Math.Sign(value) : Math.Sign(target);
        return sign * Math.Max(0, Math.Clamp(sign * target, sign * value - fall, sign * value + growth));
    }

    /// <param name="share">How much of the wheels' limit may go into turning faster.</param>
    private double NextTurnRate(double wanted, double share = 1) =>
        Approach(
            TurnRate,
            Math.Clamp(wanted, -_limits.TurnRate, _limits.TurnRate),
            share * _limits.TurnAccel * rate.Dt,
            TurnBrakingFactor * _limits.TurnAccel * rate.Dt
        );

    private (BodyState State, double TurnRate) Follow(BodyState state, ChairCommand command)
    {
        if (_limits.IsHolonomic)
            return Slide(state, command);

        var speed = state.Velocity.Dot(Vec2.FromAngle(state.Heading));
        var mostTurn = CurvingShare * script.MaxAccel / Math.Max(Math.Abs(speed), Vec2.Negligible);
        var turnRate = Math.Clamp(NextTurnRate(command.Turn), -mostTurn, mostTurn);

        // Speeding up gets what turning faster leaves of the wheels' limit, and what curving leaves of max_accel.
        var turningShare = Math.Clamp((Math.Abs(turnRate) - Math.Abs(TurnRate)) / (_limits.TurnAccel * rate.Dt), 0, 1);
        var curving = Math.Min(script.MaxAccel, Math.Abs(turnRate) * (Math.Abs(speed) + script.MaxAccel * rate.Dt));
        var growth = (1 - turningShare) * Math.Sqrt(script.MaxAccel * script.MaxAccel - curving * curving);
        var fall = Math.Sqrt(_braking * _braking - curving * curving);
        speed = Approach(speed, Math.Max(command.Speed, -_limits.ReverseSpeed), growth * rate.Dt, fall * rate.Dt);

        var heading = PortableMath.Wrap(state.Heading + turnRate * rate.Dt);
        return (
            (state with { Heading = heading }).Moved(speed == 0 ? Vec2.Zero : Vec2.FromAngle(heading) * speed, rate.Dt),
            turnRate
        );
    }

    private (BodyState State, double TurnRate) Slide(BodyState state, ChairCommand command)
    {
        var turnRate = NextTurnRate(command.Turn);
        var heading = PortableMath.Wrap(state.Heading + turnRate * rate.Dt);
        var change = new Vec2(command.Speed, command.Sideways).Rotate(Vec2.FromAngle(heading)) - state.Velocity;
        return (
            (state with { Heading = heading }).Moved(state.Velocity + change.Cap(script.MaxAccel * rate.Dt), rate.Dt),
            turnRate
        );
    }

    /// <summary>Where it comes to rest if it brakes now.</summary>
    private BodyState AtRest(BodyState state, double turnRate)
    {
        var turn = turnRate * Math.Abs(turnRate) / (2 * TurnBrakingFactor * _limits.TurnAccel);
        var travel = state.Velocity * (state.Velocity.Length / (2 * _braking));
        return new BodyState(state.Position + travel.Rotate(Vec2.FromAngle(turn / 2)), state.Heading + turn, Vec2.Zero);
    }
}
