using SwarmActors.Core.Bodies;
using SwarmActors.Core.Geometry;

namespace SwarmActors.Core.Behaviours.Crowds;

/// <summary>The costs and detours that keep a pedestrian clear of the wheelchair.</summary>
/// <param name="space">The preferred gap, in metres.</param>
internal sealed class WheelchairAvoidance(double radius, double space, double horizon, double caution, double topSpeed)
{
    /// <summary>m/s above which the wheelchair counts as moving.</summary>
    public const double MovingSpeed = 0.3;

    // The factor on `caution` for the wheelchair.
    private const double ChairWeight = 6;

    // The factor on `caution` for the path ahead of the wheelchair.
    private const double PathWeight = 2;

    // The fraction of the weight that remains for a car that moves with the wheelchair, and so does not endanger it.
    private const double AlignedWeightFactor = 0.15;

    // Metres more for a standing outline, whose corners stick out of the disc that stands for it.
    private const double CornerRoom = 0.14;

    // The cosine of the angle up to which a wall runs along the chair's way.
    private const double AlongWall = 0.9;

    // Metres that a car keeps from such a wall.
    private const double WallGap = 0.1;

    // Metres of gap kept by a car that only avoids contact.
    private const double ContactOnlyGap = 0.25;

    // Seconds that such a car looks ahead.
    private const double ContactOnlyHorizon = 1;

    /// <summary>
    /// From 0 to 1: how far the car is part of a crowd that moves with the wheelchair. It is 1 within 37° of the chair's
    /// direction and at 0.8 of its speed, and 0 at 60° or at half its speed.
    /// </summary>
    public static double FlowAlignment(Vec2 preferred, Neighbour? wheelchair, double crowding)
    {
        return wheelchair is { Velocity: var chair } && chair.Length >= MovingSpeed / 2
            ? Ramp(preferred.Unit().Dot(chair.Unit())) * Ramp(preferred.Dot(chair) / chair.LengthSquared) * Ramp(crowding)
            : 0;

        static double Ramp(double fraction) => Math.Clamp((fraction - 0.5) / 0.3, 0, 1);
    }

    /// <summary>
    /// A car that cannot cross ahead of the chair heads for behind it. Otherwise it would be carried along at its side.
    /// </summary>
    public Vec2 PassBehind(in Situation situation, Vec2 preferred)
    {
        if (situation.Wheelchair is not { } chair || chair.Velocity.Length < MovingSpeed / 2)
            return preferred;

        var forwards = chair.Velocity.Unit();
        var here = situation.Self.Position - chair.Position;
        var clearance = radius + chair.Radius + space;
        var beside = forwards.Cross(here);
        var goalBeside = forwards.Cross(here + situation.ToGoal);
        var passing = new Segment(here, here + (preferred - chair.Velocity) * horizon);
        return
            beside * goalBeside < 0
            && Math.Abs(beside) > radius + chair.Radius
            && here.Dot(forwards) > -clearance
            && passing.DistanceTo(Vec2.Zero) < clearance
            ? (-forwards * (clearance / 2) - here).Unit() * preferred.Length
            : preferred;
    }

    /// <summary>
    /// How far from the moving chair's line the car can get on its side, if a wall is near there; otherwise infinity. A car that wanted
    /// more room than that could only back away.
    /// </summary>
    public double RoomBeside(in Situation situation, in Neighbour chair)
    {
        var room = double.PositiveInfinity;
        if (chair.Velocity.Length < MovingSpeed / 2)
            return room;

        var left = chair.Velocity.Unit().Left();
        var beside = (situation.Self.Position - chair.Position).Dot(left);
        var outwards = left * Math.Sign(beside);
        foreach (var (distance, away) in situation.Walls)
            Limit(distance - radius, away);
        foreach (ref readonly var other in situation.Neighbours)
        {
            if (other is { IsSurface: true, Radius: 0 })
                Limit(other.Gap, other.Away);
        }

        return Math.Max(room, radius + chair.Radius + ContactOnlyGap);

        void Limit(double gap, Vec2 away) =>
            room = away.Dot(outwards) < -AlongWall ? Math.Min(room, Math.Abs(beside) + gap - WallGap) : room;
    }

    /// <param name="room">See <see cref="RoomBeside"/>.</param>
    /// <param name="secondsToWaypoint">Seconds until the car reaches its next waypoint or its goal.</param>
    /// <param name="spaceFactor">From 1 when alone to 0 in a dense crowd. The car always leaves at least half the space.</param>
    /// <param name="pathFactor">The same for the weight of keeping out of the chair's path.</param>
    public void GiveRoom(
        in CandidateVelocities candidates,
        in Neighbour chair,
        Vec2 offset,
        double flowAlignment,
        double secondsToWaypoint,
        double spaceFactor,
        double pathFactor,
        bool hasOutline,
        double room
    )
    {
        // A chair that stands needs less room than one that may be about to turn.
        var moving = Math.Min(1, chair.Velocity.Length / MovingSpeed);
        var weightFactor = AlignedWeightFactor / (AlignedWeightFactor + (1 - AlignedWeightFactor) * flowAlignment);
        var clearance = radius + chair.Radius + space * Math.Max(0.5, (1 + moving) / 2 * (1 + spaceFactor) / 2);
        clearance += hasOutline ? CornerRoom * (1 - moving) : 0;
        clearance = Math.Min(clearance, room);
        candidates.Avoid(
            offset,
            chair.Velocity,
            clearance,
            secondsToWaypoint + (1.5 * horizon - secondsToWaypoint) * moving * weightFactor,
            ChairWeight * caution * weightFactor * spaceFactor
        );

        // Fleeing ahead of the chair would cost no more than stepping aside, but would end at a wall. So the car also avoids a
        // virtual chair that is too fast to outrun.
        if (moving > 0 && flowAlignment < 1)
        {
            candidates.Avoid(
                offset,
                chair.Velocity + chair.Velocity.Unit() * topSpeed,
                clearance,
                0.6 * horizon,
                PathWeight * caution * moving * (1 - flowAlignment) * pathFactor
            );
        }
    }

    public void KeepFromTouching(in CandidateVelocities candidates, in Neighbour chair, Vec2 offset) =>
        candidates.Avoid(
            offset,
            chair.Velocity,
            radius + chair.Radius + ContactOnlyGap,
            ContactOnlyHorizon,
            ChairWeight * caution
        );
}
