using SwarmActors.Core.Bodies;
using SwarmActors.Core.Geometry;
using SwarmActors.Core.Setup;

namespace SwarmActors.Core.Safety;

/// <summary>
/// Everywhere the wheelchair can get to: a disc around its straight course that grows by ½·a·t². A fence would be no use
/// here, because the rider does not keep to one. It would only freeze cars in the chair's path.
/// </summary>
/// <param name="contact">The distance between centres at which the car and the chair touch.</param>
internal readonly struct ChairForecast(BodyState chair, double maxAccel, double contact, TickRate rate)
{
    // Metres. It covers the paths between the two that are rolled out, and those where a command in flight was lost.
    private const double Margin = 0.03;

    /// <summary>Whether, with this as its last command, the car stops without the chair being able to meet its front half.</summary>
    public bool IsSparedBy(Momentum car, BodyState state, Vec2 command)
    {
        var speed = Math.Max(car.TopSpeed, command.Length);
        var seconds = car.Hold + speed / car.Vehicle.MaxAccel + 2 * rate.Dt;
        var closable = (speed + chair.Velocity.Length) * seconds + Spread(seconds);
        if ((state.Position - chair.Position).Length > contact + closable)
            return true;

        // The command may end at the next one, a brake, or last until it times out.
        return StopsClear(car, state, command, car.DelayTicks + 1) && StopsClear(car, state, command, car.HoldTicks);
    }

    private bool StopsClear(Momentum car, BodyState state, Vec2 command, int brakeAt)
    {
        for (var tick = 0; tick < brakeAt || state.Velocity != Vec2.Zero; tick++)
        {
            var acting = tick < car.DelayTicks ? car.SentAgo(car.DelayTicks - tick) : tick < brakeAt ? command : Vec2.Zero;
            state = car.Vehicle.Step(state, acting, rate.Dt);

            // Until the command acts, what happens is no reason to refuse it.
            if (tick >= car.DelayTicks && state.Velocity != Vec2.Zero && CanMeetFrontHalf(state, rate.SecondsIn(tick + 1)))
                return false;
        }

        return true;
    }

    private bool CanMeetFrontHalf(BodyState car, double seconds)
    {
        var toChair = chair.Position + chair.Velocity * seconds - car.Position;
        var withinStep = (car.Velocity - chair.Velocity).Length * rate.Dt;
        var forwards = car.Velocity / car.Velocity.Length;

        // The chair's centre touches the front half from a semicircle. From behind, its ends are the nearest points.
        var (ahead, beside) = (forwards.Dot(toChair), Math.Abs(forwards.Cross(toChair)));
        var distance = ahead >= 0 ? toChair.Length - contact : new Vec2(ahead, beside - contact).Length;
        return !(distance > Spread(seconds) + withinStep);
    }

    private double Spread(double seconds) => Margin + maxAccel * seconds * (seconds + rate.Dt) / 2;
}
