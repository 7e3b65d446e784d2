using SwarmActors.Core.Bodies;
using SwarmActors.Core.Geometry;
using SwarmActors.Core.Vehicles;

namespace SwarmActors.Core.Behaviours.Flocks;

/// <summary>
/// Jacobs and Koessler's flock: a bounded pull towards each peer and a virtual leader, which turns into a push when near.
/// </summary>
internal sealed class Flock(BehaviourContext context) : IBehaviour
{
    private const double PredatorRange = 1.2;

    // m/s for each unit of pull, for a car that need not keep rolling in order to turn.
    private const double Gain = 2;

    // The brake acts for cars within 60° of the heading.
    private const double BrakeConeCosine = 0.5;

    // Metres of gap at which it brakes fully.
    private const double StopGap = 0.05;

    // Metres beyond StopGap over which the braking fades to nothing.
    private const double BrakeRampLength = 0.25;

    private static readonly NumberParameter Strength = new("strength", 2, 0, 100)
    {
        Help = "How strongly peers and the leader pull",
    }; // β
    private static readonly NumberParameter Balance = new("balance", 0.7, 0, 2)
    {
        Help = "How much of the pull is a push when they are near",
    }; // C
    private static readonly NumberParameter Scale = new("scale", 0.343, 0.001, 100)
    {
        Unit = "m",
        Help = "The larger it is, the further apart the cars keep",
    }; // γ
    private static readonly NumberParameter Fear = new("fear", 1, 0, 10)
    {
        Help = "How strongly it avoids the predator and obstacles",
    };
    private static readonly ChoiceParameter Brake = ChoiceParameter.Flag("brake", false);

    private readonly double _strength = context.ValueOf(Strength);
    private readonly double _balance = context.ValueOf(Balance);
    private readonly double _scale = context.ValueOf(Scale);
    private readonly double _fear = context.ValueOf(Fear);
    private readonly bool _brake = context.IsOn(Brake);

    public static BehaviourModel Model { get; } =
        new("flock", [Strength, Balance, Scale, Fear, Brake], c => new Flock(c)) { LimitsApproach = true };

    public double Range => IBehaviour.Everywhere;

    public Intent Decide(in Situation situation)
    {
        var here = situation.Self.Position;
        var heading = Vec2.FromAngle(situation.Self.Heading);
        var pull = Vec2.Zero;
        var throttle = 1.0;
        var gain = context.Car.Vehicle.Kind == VehicleKind.Ackermann ? 1 : Gain;
        foreach (ref readonly var other in situation.Neighbours)
        {
            // Any body outside the flock repels like a predator at its surface.
            pull += other.IsPeer
                ? situation.Show("peer", -other.Away * Pull((other.Position - here).Length), other.Id, gain)
                : situation.Show("fear", other.Away * PredatorRepulsion(other.Gap + context.Car.Radius), other.Id, gain);
            if (_brake && other.Kind == BodyKind.Car && -other.Away.Dot(heading) >= BrakeConeCosine)
                throttle = Math.Min(throttle, Math.Max(0, (other.Gap - StopGap) / BrakeRampLength));
        }

        if (situation.Leader - here is { } toLeader)
            pull += situation.Show("leader", toLeader.Unit() * Pull(toLeader.Length), shownTimes: gain);
        if (here - situation.Predator is { } fromPredator)
        {
            pull += situation.Show(
                "predator",
                Clearance.FromDisc(fromPredator, 0).Away * PredatorRepulsion(fromPredator.Length),
                shownTimes: gain
            );
        }

        return context.Car.Vehicle.Kind == VehicleKind.Ackermann
            ? Intent.Course(pull.Length < Vec2.Negligible ? heading : pull, context.Car.Speed * throttle)
            : Intent.Velocity(pull * Gain + situation.Show("walls", Steering.OffWalls(situation.Walls, context.Car.Radius)));
    }

    private double Pull(double distance) => _strength * (distance / (distance + _scale) - _balance);

    private double PredatorRepulsion(double distance) => _fear * Math.Max(0, 1 - distance / PredatorRange);
}
