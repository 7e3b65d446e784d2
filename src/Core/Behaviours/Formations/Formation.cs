using SwarmActors.Core.Bodies;
using SwarmActors.Core.Geometry;

namespace SwarmActors.Core.Behaviours.Formations;

/// <summary>
/// A formation as summed motor schemas: the shape, the controls and avoidance, then what keeps cars apart. Every car
/// works the shape out afresh from the peers that it hears, so there is no leader, and it heals when one joins or leaves.
/// </summary>
internal abstract class Formation(BehaviourContext context, bool release) : IBehaviour
{
    /// <summary>Per second: how hard a car is drawn to its place.</summary>
    protected const double Gain = 2;

    /// <summary>Metres of gap under which cars push each other apart.</summary>
    protected const double Separation = 0.15;

    protected static readonly ChoiceParameter Resize = ChoiceParameter.Flag("resize", true);

    private const double ShapeSpeed = 0.5;

    // Within this gap, a car may close on another at 1.5 m/s for each metre that is left above 5 cm.
    private const double LimiterRange = 0.7;
    private const double LimiterGain = 1.5;
    private const double LeastGap = 0.05;

    private const double AvoidWithin = 0.3;
    private const double AvoidTurn = 0.5;

    private readonly PeerGroup _group = new();
    private readonly bool _resize = context.IsOn(Resize);

    public double Range => IBehaviour.Everywhere;

    /// <summary>The least distance between centres at which cars do not push each other.</summary>
    protected double LeastPitch => LeastPitchOf(context.Car.Radius);

    /// <summary>Whether the shape has a direction, which it turns itself. Otherwise the cars are simply driven round.</summary>
    protected virtual bool TurnsItself => false;

    public Intent Decide(in Situation situation)
    {
        _group.Gather(context.Id, situation);
        var avoidance = Avoidance(situation.Neighbours);
        var controls = situation.Controls;
        var outwards = (situation.Self.Position - _group.Centroid).Unit();

        // The release trigger: a car that is dodging lets go of its place, or the shape would drag it into the obstacle.
        var shape =
            _group.Count == 1 || (release && avoidance is not null)
                ? Vec2.Zero
                : Shape(_group, _resize ? controls : controls with { Expanded = 0 }).Cap(Math.Min(ShapeSpeed, context.Car.Speed));
        var steered = controls.Move + outwards * controls.Expand + outwards.Left() * (TurnsItself ? 0 : controls.Rotate);
        var wanted =
            situation.Show("shape", shape)
            + situation.Show("controls", steered)
            + situation.Show("avoidance", avoidance ?? Vec2.Zero);

        var velocity = wanted + situation.Show("walls", Steering.OffWalls(situation.Walls, context.Car.Radius));
        foreach (ref readonly var other in situation.Neighbours)
        {
            if (other.Kind != BodyKind.Car || other.Gap > LimiterRange)
                continue;

            var excess = -wanted.Dot(other.Away) - LimiterGain * Math.Max(0, other.Gap - LeastGap);
            velocity += situation.Show(
                "push",
                other.Away * (Math.Max(0, excess) + Math.Max(0, 1 - other.Gap / Separation)),
                other.Id
            );
        }

        return Intent.Velocity(velocity);
    }

    /// <summary>Metres from the car to its place, under a rule that gives it one.</summary>
    public double OffPlace(in Situation situation)
    {
        _group.Gather(context.Id, situation);
        return Shape(_group, _resize ? situation.Controls : situation.Controls with { Expanded = 0 }).Length / Gain;
    }

    protected static double LeastPitchOf(double radius) => 2 * radius + Separation;

    /// <summary>The velocity that brings this car into the shape.</summary>
    protected abstract Vec2 Shape(PeerGroup group, Controls controls);

    private static Vec2? Avoidance(ReadOnlySpan<Neighbour> neighbours)
    {
        Vec2? sum = null;
        foreach (ref readonly var other in neighbours)
        {
            if (other.Kind != BodyKind.Car && other.Gap < AvoidWithin)
                sum = (sum ?? Vec2.Zero) + other.Away.Turn(AvoidTurn) * (1 - other.Gap / AvoidWithin);
        }

        return sum;
    }
}
