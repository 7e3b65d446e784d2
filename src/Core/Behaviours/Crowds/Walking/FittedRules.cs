using SwarmActors.Core.Bodies;
using SwarmActors.Core.Geometry;

namespace SwarmActors.Core.Behaviours.Crowds.Walking;

/// <summary>The rules of <c>pedestrian</c>. Their constants are fitted to recorded people; docs/scoring.md says how.</summary>
/// <param name="dt">Seconds between planning steps.</param>
internal sealed class FittedRules(BehaviourContext context, double dt) : IWalkingRules
{
    // It makes up lost time over this share of the time to its goal, plus CatchUpSeconds. It remembers up to MaxDelay seconds.
    private const double CatchUpShare = 0.97;
    private const double CatchUpSeconds = 0.7;
    private const double MaxDelay = 0.99;

    // The time constant of its pace, in seconds.
    private const double PaceSeconds = 1.3;

    // For each unit of `follow`: the gain on its companions' speed and direction. And the most that they count against its own.
    private const double SpeedGain = 8.8;
    private const double DirectionGain = 25;
    private const double MaxSpeedPull = 0.73;
    private const double MaxDirectionPull = 0.8;

    // Seconds from its waypoint within which each effect fades out.
    private const double PaceFade = 6.5;
    private const double SpeedPullFade = 31;
    private const double DirectionPullFade = 7.5;
    private const double InertiaFade = 5.1;

    private readonly double _speed = Math.Max(context.Car.Speed, Vec2.Negligible);
    private readonly double _inertia = context.ValueOf(PedestrianParameters.Inertia);
    private readonly double _follow = context.Car.Group == 0 ? context.ValueOf(PedestrianParameters.Follow) : 0;
    private readonly double _catchUp = context.ValueOf(PedestrianParameters.CatchUp);
    private readonly double _metre = context.ValueOf(PedestrianParameters.Metre);
    private readonly Queueing _queueing = new(context, dt);
    private readonly FittedSpacing _spacing = new(context);

    // People dodge late, by a step to the side. A car that rolls cannot, so it keeps the classic model's earlier and wider berth.
    private readonly ClassicRules? _cautious = context.Car.Vehicle.Rolls ? new ClassicRules(context) : null;

    // The factor on its preferred speed; null before the first step. A car that starts the run in motion keeps that pace at first.
    private double? _pace;

    // Seconds by which it is behind a walk at its preferred speed.
    private double _delay;

    public CrowdSpeed CrowdSpeedIn(in Situation situation, Vec2 preferred, double confidence) =>
        _queueing.Update(situation, preferred, confidence);

    public Vec2 Desired(in Situation situation, Vec2 preferred, Vec2 aim, in NeighbourSummary neighbours, double confidence)
    {
        var velocity = situation.Self.Velocity;
        var ahead = aim.Unit();
        var isWalking = velocity.Dot(ahead) > NeighbourSummary.SameDirectionFraction * _speed;
        var secondsLeft = situation.Leg / _speed;
        var companions = _follow > 0 ? Companions.Around(situation, ahead, _speed, _metre) : default;

        // Its speed follows its own timetable and its companions, with a lag.
        var speed = aim.Length;
        _delay =
            speed == 0
                ? 0
                : Math.Clamp(
                    _delay + (Math.Min(speed, _queueing.SpeedLimit) - velocity.Length) / _speed * dt,
                    -MaxDelay,
                    MaxDelay
                );
        var pace =
            1 + Math.Clamp(_delay / (CatchUpShare * situation.ToGoal.Length / _speed + CatchUpSeconds), -_catchUp, _catchUp);
        pace += (companions.Speed / _speed - pace) * MaxSpeedPull * companions.Pull(_follow * SpeedGain) * Within(SpeedPullFade);
        _pace ??= isWalking && velocity == context.Car.Start.Velocity ? velocity.Length / _speed : 1;
        _pace += (pace - _pace) * dt / (dt + PaceSeconds * Within(PaceFade));

        // Its direction follows its goal and its companions, with a lag.
        var pull = MaxDirectionPull * companions.Pull(_follow * DirectionGain) * Within(DirectionPullFade);
        var direction = (ahead + (companions.Direction - ahead) * pull + _queueing.Spreading(situation, ahead)).Unit();
        if (isWalking)
            direction = (direction * dt + velocity.Unit() * (_inertia * Within(InertiaFade))).Unit();

        var desired = direction * Math.Min(speed * _pace.Value, _queueing.SpeedLimit);
        desired = _queueing.KeepingBack(situation, desired, ahead);
        foreach (ref readonly var vehicle in situation.Vehicles)
            desired = new VehicleAvoidance(_metre).Adjust(desired, aim, vehicle, situation.Self.Position);
        return desired;

        double Within(double fadeSeconds) => confidence * Math.Min(1, secondsLeft / fadeSeconds);
    }

    // In a crowd, people cross closely ahead of a chair.
    public double ChairPathFactor(double chairFactor, double spaceFactor) => chairFactor * spaceFactor * spaceFactor;

    public PersonalSpace SpaceFor(in Neighbour other, Vec2 ownVelocity, bool stands, double assertiveness, double spaceFactor) =>
        _cautious?.SpaceFor(other, ownVelocity, stands, assertiveness, spaceFactor)
        ?? _spacing.SpaceFor(other, ownVelocity, stands, assertiveness, spaceFactor);
}
