using SwarmActors.Core.Bodies;
using SwarmActors.Core.Geometry;

namespace SwarmActors.Core.Behaviours.Crowds.Walking;

/// <summary>The part in which the pedestrian models differ: the velocity that one desires, and the room that it gives other walkers.</summary>
internal interface IWalkingRules
{
    /// <summary>What the crowd around it allows, in this planning step.</summary>
    CrowdSpeed CrowdSpeedIn(in Situation situation, Vec2 preferred, double confidence);

    /// <param name="aim">The velocity that leads to the goal, or round the wheelchair.</param>
    /// <param name="confidence">See <see cref="DeadlockResolver.Confidence"/>.</param>
    Vec2 Desired(in Situation situation, Vec2 preferred, Vec2 aim, in NeighbourSummary neighbours, double confidence);

    /// <param name="assertiveness">From 0 for a car that makes way for everyone, to 1 for one that expects others to do their share.</param>
    /// <param name="spaceFactor">From 1 when alone towards 0 in a dense crowd.</param>
    PersonalSpace SpaceFor(in Neighbour other, Vec2 ownVelocity, bool stands, double assertiveness, double spaceFactor);

    /// <summary>The factor on the weight of keeping out of the wheelchair's path, from those on its space and on a walker's.</summary>
    double ChairPathFactor(double chairFactor, double spaceFactor);
}

/// <summary>How a pedestrian avoids one other walker.</summary>
/// <param name="Gap">Metres. It is negative in a dense crowd, where people turn their shoulders.</param>
/// <param name="Horizon">The factor on its horizon.</param>
/// <param name="Weight">The factor on its caution.</param>
/// <param name="SpaceFactor">The further factor on its caution, for the crowding.</param>
internal readonly record struct PersonalSpace(double Gap, double Horizon, double Weight, double SpaceFactor);
