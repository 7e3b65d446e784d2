using SwarmActors.Core.Geometry;

namespace SwarmActors.Core.Behaviours.Crowds;

/// <summary>
/// Boelter and Barman's crowd model: each predicted collision pushes a car away from where it would happen, harder if it is
/// sooner.
/// </summary>
internal sealed class TimeToCollision(BehaviourContext context) : IBehaviour
{
    private const double GoalGain = 3; // per second
    private const double ApproachGain = 2; // m/s for each metre to the goal, up to the preferred speed
    private const double MinTimeToCollision = 0.1; // s; it keeps the push finite
    private const double SurfaceRange = 0.5; // m from the car's centre, for walls and fixed obstacles

    private static readonly NumberParameter Strength = new("strength", 1, 0, 100)
    {
        Unit = "m/s",
        Help = "How hard it avoids a predicted collision",
    }; // k
    private static readonly NumberParameter Turn = new("turn", 0.2, -2, 2)
    {
        Help = "How far a push is turned aside, so that cars pass on the right",
    };
    private static readonly NumberParameter Sensing = new("sensing_radius", 2, 0, 100)
    {
        Unit = "m",
        Help = "The distance between centres within which it heeds others",
    };
    private static readonly NumberParameter Horizon = new("horizon", 4, 0, 100)
    {
        Unit = "s",
        Help = "How far ahead it predicts collisions",
    };
    private static readonly NumberParameter Margin = new("margin", 0.1, 0, 10)
    {
        Unit = "m",
        Help = "The gap that counts as a collision",
    }; // Half as much for surfaces.

    private readonly double _strength = context.ValueOf(Strength);
    private readonly double _turn = context.ValueOf(Turn);
    private readonly double _sensing = context.ValueOf(Sensing);
    private readonly double _horizon = context.ValueOf(Horizon);
    private readonly double _margin = context.ValueOf(Margin);

    public static BehaviourModel Model { get; } =
        new("time-to-collision", [Strength, Turn, Sensing, Horizon, Margin], c => new TimeToCollision(c))
        {
            LimitsApproach = true,
        };

    public double Range => Math.Max(_sensing, SurfaceRange);

    public Intent Decide(in Situation situation)
    {
        var self = situation.Self;
        var radius = context.Car.Radius;
        var force = situation.Show("goal", ((situation.ToGoal * ApproachGain).Cap(context.Car.Speed) - self.Velocity) * GoalGain);
        foreach (ref readonly var other in situation.Neighbours)
        {
            var isSurface = other.IsSurface;
            if (isSurface ? other.Gap + radius <= SurfaceRange : other.Gap + radius + other.Radius <= _sensing)
            {
                force += situation.Show(
                    "push",
                    Push(
                        other.Position - self.Position,
                        other.Velocity - self.Velocity,
                        radius + other.Radius + _margin / (isSurface ? 2 : 1),
                        other.Away
                    ),
                    other.Id
                );
            }
        }

        foreach (var (distance, away) in situation.Walls)
        {
            force +=
                distance <= SurfaceRange
                    ? situation.Show("walls", Push(-away * distance, -self.Velocity, radius + _margin / 2, away))
                    : Vec2.Zero;
        }

        return Intent.Acceleration(force);
    }

    /// <summary>For a neighbour at this offset and relative velocity, which touches at this distance.</summary>
    private Vec2 Push(Vec2 offset, Vec2 velocity, double contact, Vec2 away) =>
        Collision.SecondsUntil(offset, velocity, contact) is { } seconds && seconds <= _horizon
            ? (seconds == 0 ? away : -(offset + velocity * seconds).Unit()).Turn(_turn)
                * (_strength / Math.Max(seconds, MinTimeToCollision))
            : Vec2.Zero;
}
