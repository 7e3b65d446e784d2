using SwarmActors.Core.Bodies;
using SwarmActors.Core.Geometry;

namespace SwarmActors.Core.Behaviours.Crowds.Walking;

/// <summary>
/// How a pedestrian keeps away from a moving obstacle, which it takes for a vehicle and sees from afar. The constants are fitted to people
/// around a golf cart. Lengths are in metres among people.
/// </summary>
/// <param name="metre">The length that stands for 1 m among people.</param>
internal readonly struct VehicleAvoidance(double metre)
{
    // The gap that it wants, and what it adds for each m/s of the vehicle.
    private const double Gap = 0.66;
    private const double GapSeconds = 0.09;

    // Seconds before and after the closest approach over which the dodge fades.
    private const double Horizon = 3.1;
    private const double Afterwards = 2;

    // The dodge is Gain times the missing gap, over the time to the closest approach and DodgeSeconds.
    private const double Gain = 1.8;
    private const double DodgeSeconds = 0.43;

    // m/s from which a vehicle is dodged fully.
    private const double FullSpeed = 1.2;

    // People slow down far more readily than they step aside, and hardly ever speed up.
    private const double BrakingGain = 3.6;

    // It waits this far from the vehicle's line, until the vehicle is this far past. Within CommittedWithin of the line, it less and less does.
    private const double WaitingDistance = 3.5;
    private const double PassedDistance = 0.52;
    private const double CommittedWithin = 0.29;

    // It begins to yield when the vehicle needs less than this multiple of its own time to the crossing, and does so fully YieldSeconds later.
    private const double AcceptedGap = 1.4;
    private const double YieldSeconds = 0.66;

    // The most of its speed that it gives up by yielding.
    private const double MaxYield = 0.28;

    /// <param name="aim">The velocity that leads to the goal.</param>
    public Vec2 Adjust(Vec2 desired, Vec2 aim, in Neighbour vehicle, Vec2 position)
    {
        var offset = position - vehicle.Position;
        var dodge = Dodge(offset, aim, vehicle);
        var ahead = aim.Unit();
        desired = desired * (1 - Yield(offset, aim, vehicle)) + ahead.Left() * ahead.Cross(dodge);
        return desired + ahead * Math.Clamp(BrakingGain * ahead.Dot(dodge), -Math.Max(0, desired.Dot(ahead)), 0);
    }

    /// <summary>The change of velocity that widens the closest approach.</summary>
    private Vec2 Dodge(Vec2 offset, Vec2 aim, in Neighbour vehicle)
    {
        var relative = aim - vehicle.Velocity;
        var seconds = -offset.Dot(relative) / (relative.LengthSquared + Vec2.Negligible);
        var miss = offset + relative * Math.Max(0, seconds);
        var speed = vehicle.Velocity.Length;
        var contact = offset.Length - vehicle.Gap;
        var missing = contact + Gap * metre + GapSeconds * speed - miss.Length;
        var fade = seconds < 0 ? 1 + seconds / Afterwards : 1 - seconds / Horizon;
        return missing > 0 && fade > 0
            ? miss.Unit()
                * (Gain * missing / (Math.Max(0, seconds) + DodgeSeconds) * fade * Math.Min(1, speed / (FullSpeed * metre)))
            : Vec2.Zero;
    }

    /// <summary>The share of its speed that a pedestrian gives up to let a vehicle cross ahead of it.</summary>
    private double Yield(Vec2 offset, Vec2 aim, in Neighbour vehicle)
    {
        var speed = vehicle.Velocity.Length;
        var forwards = vehicle.Velocity / speed;
        var toLine = Math.Abs(forwards.Cross(offset));
        var closing = -Math.Sign(forwards.Cross(offset)) * forwards.Cross(aim);
        if (closing <= NeighbourSummary.SameDirectionFraction * aim.Length)
            return 0;

        var ownSeconds = toLine / closing;
        var vehicleSeconds = (offset + aim * ownSeconds).Dot(forwards) / speed;
        var untilPassed = vehicleSeconds + PassedDistance * metre / speed;
        if (untilPassed <= 0)
            return 0;

        var willingness =
            Math.Clamp((AcceptedGap * ownSeconds - vehicleSeconds) / YieldSeconds, 0, 1)
            * Math.Min(1, toLine / (CommittedWithin * metre));
        return MaxYield * willingness * Math.Clamp(1 - (toLine - WaitingDistance * metre) / (untilPassed * closing), 0, 1);
    }
}
