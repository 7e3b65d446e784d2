using SwarmActors.Core.Bodies;
using SwarmActors.Core.Geometry;

namespace SwarmActors.Core.Behaviours.Crowds.Walking;

/// <summary>The rules of <c>classic-pedestrian</c>. Stored runs and the benchmark's suite depend on every bit of their results.</summary>
internal sealed class ClassicRules(BehaviourContext context) : IWalkingRules
{
    // The fraction of the personal space that a standing car is given, so that one can park between two others.
    private const double StandingSpace = 0.25;

    // The factor on `caution` for another pedestrian, at full confidence.
    private const double WalkerWeight = 0.3;

    // The fraction of the contact distance that is given up in a dense crowd.
    private const double CrushOverlap = 0.1;

    // Seconds from its goal within which the effects of the flow and of inertia fade out.
    private const double FinalApproachSeconds = 8;

    private readonly double _speed = context.Car.Speed;
    private readonly double _radius = context.Car.Radius;
    private readonly double _space = context.ValueOf(PedestrianParameters.Space);
    private readonly double _inertia = context.ValueOf(PedestrianParameters.Inertia);
    private readonly double _follow = context.Car.Group == 0 ? context.ValueOf(PedestrianParameters.Follow) : 0;

    public CrowdSpeed CrowdSpeedIn(in Situation situation, Vec2 preferred, double confidence) => CrowdSpeed.Free;

    // People align with those who go their way, and change course gradually while the goal is far.
    public Vec2 Desired(in Situation situation, Vec2 preferred, Vec2 aim, in NeighbourSummary neighbours, double confidence)
    {
        var velocity = situation.Self.Velocity;
        var smoothing = confidence * Math.Min(1, situation.Leg / Math.Max(FinalApproachSeconds * _speed, Vec2.Negligible));
        var pull = _follow * neighbours.FlowWeight;
        var desired = aim + (neighbours.Flow - aim) * (smoothing * pull / (1 + pull));
        return velocity.Dot(preferred.Unit()) > NeighbourSummary.SameDirectionFraction * _speed && velocity.Cross(desired) != 0
            ? (desired.Unit() * Pedestrian.PlanningPeriod + velocity.Unit() * (_inertia * smoothing)).Unit() * desired.Length
            : desired;
    }

    public double ChairPathFactor(double chairFactor, double spaceFactor) => chairFactor;

    public PersonalSpace SpaceFor(in Neighbour other, Vec2 ownVelocity, bool stands, double assertiveness, double spaceFactor) =>
        new(
            _space * spaceFactor * (stands ? StandingSpace : 1) - CrushOverlap * (_radius + other.Radius) * (1 - spaceFactor),
            Horizon: 1,
            stands ? 1 : 1 + (WalkerWeight - 1) * assertiveness,
            spaceFactor
        );
}
