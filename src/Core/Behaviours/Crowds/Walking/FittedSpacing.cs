using SwarmActors.Core.Bodies;
using SwarmActors.Core.Geometry;

namespace SwarmActors.Core.Behaviours.Crowds.Walking;

/// <summary>The room that a pedestrian gives a companion, a walker that it meets, and one who stands. The constants are fitted.</summary>
internal sealed class FittedSpacing(BehaviourContext context)
{
    // Another walker changes from a companion to one that it meets, as their relative speed rises from here over this range. Both are
    // fractions of the car's speed.
    private const double MeetingFrom = 0.64;
    private const double MeetingRange = 0.22;

    // The share of `space` that each kind of walker gets.
    private const double CompanionSpace = 0.43;
    private const double MeetingSpace = 1.2;
    private const double StandingSpace = 0.4;

    // A car without confidence gives a moving walker all of `space`, and a standing one this share.
    private const double UnsureStandingSpace = 0.25;

    // The factors on `caution` and `horizon`, at full confidence.
    private const double CompanionWeight = 0.98;
    private const double MeetingWeight = 0.14;
    private const double StandingWeight = 1;
    private const double WalkerHorizon = 0.24;

    // The factor on `squeeze` towards other walkers.
    private const double SqueezeGain = 1.3;

    // The share of the room lost to crowding that one whom it meets gets back.
    private const double MeetingRoom = 0.15;

    // The fraction of the contact distance that is given up in a dense crowd.
    private const double CrushOverlap = 0.044;

    private readonly double _speed = Math.Max(context.Car.Speed, Vec2.Negligible);
    private readonly double _radius = context.Car.Radius;
    private readonly double _space = context.ValueOf(PedestrianParameters.Space);

    /// <inheritdoc cref="IWalkingRules.SpaceFor"/>
    public PersonalSpace SpaceFor(in Neighbour other, Vec2 ownVelocity, bool stands, double assertiveness, double spaceFactor)
    {
        var meeting = stands
            ? 0
            : Math.Clamp(((other.Velocity - ownVelocity).Length / _speed - MeetingFrom) / MeetingRange, 0, 1);
        spaceFactor /= spaceFactor + SqueezeGain * (1 - spaceFactor);
        var horizon = 1 + (WalkerHorizon - 1) * (1 - meeting * spaceFactor) * assertiveness;
        spaceFactor += (1 - spaceFactor) * meeting * MeetingRoom;
        var share = stands ? StandingSpace : CompanionSpace + (MeetingSpace - CompanionSpace) * meeting;
        var weight = stands ? StandingWeight : CompanionWeight + (MeetingWeight - CompanionWeight) * meeting;
        var unsure = stands ? UnsureStandingSpace : 1;
        return new PersonalSpace(
            _space * (unsure + (share - unsure) * assertiveness) * spaceFactor
                - CrushOverlap * (_radius + other.Radius) * (1 - spaceFactor),
            horizon,
            1 + (weight - 1) * assertiveness,
            spaceFactor
        );
    }
}
