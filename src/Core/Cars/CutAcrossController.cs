using SwarmActors.Core.Bodies;
using SwarmActors.Core.Cues;
using SwarmActors.Core.Geometry;
using SwarmActors.Core.Scripts;
using SwarmActors.Core.Setup;

namespace SwarmActors.Core.Cars;

/// <summary>
/// Drives a car across the wheelchair's way. It intercepts a point that moves with the chair, so a slow and a fast rider get the same
/// gap. Then it goes on sideways until it is clear.
/// </summary>
internal sealed class CutAcrossController(CarSpec car, CutAcrossStimulus cut, ScriptedBody wheelchair, TickRate rate)
{
    // Metres from the chair's middle line within which the car no longer corrects for the gap.
    private const double CommitDistance = 0.1;

    // Metres of gap to the chair's side at which the car is clear.
    private const double ClearGap = 0.3;

    // Seconds after which it gives up.
    private const double MostSeconds = 10;

    // m/s above which a round chair's velocity gives its heading.
    private const double MovingSpeed = 0.05;

    /// <summary>The car's progress, and the velocity that replaces its behaviour's; null once the cut is over.</summary>
    /// <param name="chair">Its announcement.</param>
    public (CarProgress Progress, Vec2? Velocity) Step(CarProgress progress, int tick, Vec2 position, in Heard chair)
    {
        var state =
            progress.Cut?.Since == cut.Since ? progress.Cut
            : chair.IsSolid ? Begin(position, chair)
            : null;
        if (state is null or { IsOver: true } || !chair.IsSolid)
            return (progress, null);

        var velocity = rate.SecondsIn(tick - cut.Since) < MostSeconds ? Velocity(state, position, chair) : null;
        state = velocity is null ? state with { IsOver = true } : state;
        return (state == progress.Cut ? progress : progress with { Cut = state, Route = null }, velocity);
    }

    private CutProgress Begin(Vec2 position, in Heard chair)
    {
        var forwards = chair.Box?.Axis
            ?? (chair.Velocity.Length > MovingSpeed ? chair.Velocity.Unit() : Vec2.FromAngle(wheelchair.Script.Heading));
        var across = forwards.Cross(position - chair.Position) > 0 ? -forwards.Left() : forwards.Left();
        return new CutProgress(cut.Since, forwards, across, IsOver: false);
    }

    private Vec2? Velocity(CutProgress state, Vec2 position, in Heard chair)
    {
        var speed = Math.Min(cut.Speed ?? car.Speed, car.Vehicle.MaxSpeed);
        var (front, _, side) = wheelchair.Shape.Reach;
        var toPoint = chair.Position + state.Forwards * (front + cut.Ahead + car.Radius) - position;
        var toLine = toPoint.Dot(state.Across);
        if (toLine < CommitDistance)
            return -toLine < side + car.Radius + ClearGap ? state.Across * speed : null;

        // The closing speed for which the chair's velocity plus that along the line of sight has the car's speed.
        var sight = toPoint.Unit();
        var receding = chair.Velocity.Dot(sight);
        var closing = Math.Sqrt(receding * receding - chair.Velocity.LengthSquared + speed * speed) - receding;
        return closing > 0 ? chair.Velocity + sight * closing : null;
    }
}
