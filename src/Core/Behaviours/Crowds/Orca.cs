using SwarmActors.Core.Bodies;
using SwarmActors.Core.Geometry;

namespace SwarmActors.Core.Behaviours.Crowds;

/// <summary>Follows <see cref="OrcaSolver"/>. The defaults are those of the CrowdNav benchmark, but for the period.</summary>
internal sealed class Orca(BehaviourContext context) : IBehaviour
{
    /// <summary>Seconds: for which walls are looked ahead, and from its goal at which it begins to slow.</summary>
    internal const double WallHorizon = 1;
    internal const double SlowWithinSeconds = 1;

    internal static readonly NumberParameter Horizon = new("horizon", 5, 0.1, 30)
    {
        Unit = "s",
        Help = "How far ahead it avoids collisions",
    };
    internal static readonly NumberParameter Sight = new("range", 10, 0.1, 30)
    {
        Unit = "m",
        Help = "The gap within which another body counts",
    };
    internal static readonly NumberParameter Neighbours = new("neighbours", 10, 1, 50)
    {
        Help = "How many of the nearest moving bodies count",
    };
    internal static readonly NumberParameter Padding = new("padding", 0.01, 0, 1)
    {
        Unit = "m",
        Help = "What it adds to its own radius and to each other's",
    };
    internal static readonly NumberParameter Period = new("period", 0.1, 0.001, 1)
    {
        Unit = "s",
        Help = "The time between its decisions",
    };

    private readonly OrcaSolver _solver = new();
    private readonly List<Neighbour> _moving = [];
    private readonly double _horizon = context.ValueOf(Horizon);
    private readonly double _padding = context.ValueOf(Padding);
    private readonly int _neighbours = (int)context.ValueOf(Neighbours);
    private readonly int _periodTicks = context.Rate.TicksWithin(context.ValueOf(Period));
    private int _ticksLeft;
    private Vec2 _velocity;

    public static BehaviourModel Model { get; } = new("orca", [Horizon, Sight, Neighbours, Padding, Period], c => new Orca(c));

    public double Range { get; } = context.ValueOf(Sight);

    public double WallRange => WallHorizon * context.Car.Speed + _padding;

    public bool IsLooking => _ticksLeft <= 0;

    public Intent Decide(in Situation situation)
    {
        if (IsLooking)
        {
            _velocity = Choose(situation);
            _ticksLeft = _periodTicks;
        }

        _ticksLeft -= 1 + situation.LostTicks;
        return Intent.Velocity(_velocity);
    }

    private Vec2 Choose(in Situation situation)
    {
        var (position, _, velocity) = situation.Self;
        var radius = context.Car.Radius + _padding;
        _solver.Clear();
        _moving.Clear();
        foreach (var (distance, away) in situation.Walls)
            _solver.AddSurface(away, distance - radius, WallHorizon);
        foreach (var other in situation.Neighbours)
        {
            if (other.IsSurface)
                _solver.AddSurface(other.Away, other.Gap - _padding, WallHorizon);
            else
                _moving.Add(other);
        }

        var period = context.Rate.SecondsIn(_periodTicks);
        foreach (var other in _moving.Count > _neighbours ? _moving.OrderBy(other => other.Gap).Take(_neighbours) : _moving)
        {
            _solver.AddNeighbour(
                other.Position - position,
                velocity,
                other.Velocity,
                radius + other.Radius + _padding,
                _horizon,
                period
            );
        }

        return _solver.Solve((situation.ToGoal / SlowWithinSeconds).Cap(context.Car.Speed), context.Car.Speed);
    }
}
