using SwarmActors.Core.Bodies;
using SwarmActors.Core.Geometry;

namespace SwarmActors.Core.Behaviours.Crowds;

/// <summary>How a pedestrian gives the wheelchair room.</summary>
/// <param name="space">Metres of gap that it likes to leave.</param>
internal sealed class WheelchairAvoidance(double radius, double space, double horizon, double caution, double topSpeed)
{
    /// <summary>m/s above which the wheelchair counts as under way.</summary>
    public const double UnderWay = 0.3;

    // How many times `caution` the chair counts for, and its lane.
    private const double ChairWeight = 6;
    private const double LaneWeight = 2;

    // What is left of that for one who goes the chair's way and keeps up, and who so is no threat to it.
    private const double Harmless = 0.15;

    // Metres of gap and seconds ahead that one minds who only keeps from touching.
    private const double Touching = 0.25;
    private const double Imminent = 1;

    /// <summary>
    /// From 0 to 1: how much it is one of a crowd that goes the chair's way and keeps up. That is 1 within 37° and at 0.8 of the
    /// chair's speed, and 0 at 60° or at half.
    /// </summary>
    public static double Alongside(Vec2 preferred, Neighbour? wheelchair, double press)
    {
        return wheelchair is { Velocity: var chair } && chair.Length >= UnderWay / 2
            ? Ramp(preferred.Unit().Dot(chair.Unit())) * Ramp(preferred.Dot(chair) / chair.LengthSquared) * Ramp(press)
            : 0;

        static double Ramp(double share) => Math.Clamp((share - 0.5) / 0.3, 0, 1);
    }

    /// <summary>A car that cannot cross ahead of the chair heads for behind it. Otherwise it would be carried along at its side.</summary>
    public Vec2 Behind(in Situation situation, Vec2 preferred)
    {
        if (situation.Wheelchair is not { } chair || chair.Velocity.Length < UnderWay / 2)
            return preferred;

        var forwards = chair.Velocity.Unit();
        var here = situation.Self.Position - chair.Position;
        var room = radius + chair.Radius + space;
        var beside = forwards.Cross(here);
        var goalBeside = forwards.Cross(here + situation.ToGoal);
        var passing = new Segment(here, here + (preferred - chair.Velocity) * horizon);
        return
            beside * goalBeside < 0
            && Math.Abs(beside) > radius + chair.Radius
            && here.Dot(forwards) > -room
            && passing.DistanceTo(Vec2.Zero) < room
            ? (-forwards * (room / 2) - here).Unit() * preferred.Length
            : preferred;
    }

    /// <param name="toLegsEnd">Seconds until its next turn or its goal.</param>
    /// <param name="elbowRoom">From 1 when it is alone to 0 in a crush. It always leaves half the space.</param>
    public void GiveRoom(
        in CandidateVelocities options,
        in Neighbour chair,
        Vec2 offset,
        double alongside,
        double toLegsEnd,
        double elbowRoom
    )
    {
        // A chair that stands needs less room than one that may be about to turn.
        var moving = Math.Min(1, chair.Velocity.Length / UnderWay);
        var ease = Harmless / (Harmless + (1 - Harmless) * alongside);
        var room = radius + chair.Radius + space * Math.Max(0.5, (1 + moving) / 2 * (1 + elbowRoom) / 2);
        options.Avoid(
            offset,
            chair.Velocity,
            room,
            toLegsEnd + (1.5 * horizon - toLegsEnd) * moving * ease,
            ChairWeight * caution * ease * elbowRoom
        );

        // Running ahead of the chair would be as safe as stepping aside, until the wall. So imagine one that cannot be outrun.
        if (moving > 0 && alongside < 1)
        {
            options.Avoid(
                offset,
                chair.Velocity + chair.Velocity.Unit() * topSpeed,
                room,
                0.6 * horizon,
                LaneWeight * caution * moving * (1 - alongside) * elbowRoom
            );
        }
    }

    public void KeepFromTouching(in CandidateVelocities options, in Neighbour chair, Vec2 offset) =>
        options.Avoid(offset, chair.Velocity, radius + chair.Radius + Touching, Imminent, ChairWeight * caution);
}
