using SwarmActors.Core.Bodies;
using SwarmActors.Core.Geometry;
using SwarmActors.Core.Maths;
using SwarmActors.Core.Setup;

namespace SwarmActors.Studies.Metrics;

/// <summary>How one body fared, from its start until it first arrived, or else to the end.</summary>
internal sealed class PathMetrics
{
    // m/s under which it is stalled, and under which its direction is only noise.
    private const double Stalled = 0.01;
    public const double Adrift = 0.05;

    private readonly TickRate _rate;
    private readonly GaussianSmoother _smoother;

    // The filter runs behind, so the goals wait here for their ticks.
    private readonly Queue<Vec2?> _goals = [];
    private (int Tick, Vec2 Position)? _first;
    private (int Tick, Vec2 Position) _last;
    private (int Tick, Vec2 Position)? _noted;
    private double? _course;

    public PathMetrics(TickRate rate)
    {
        _rate = rate;
        _smoother = new GaussianSmoother(rate, Take);
    }

    public int? ArrivedAt { get; private set; }

    public double? Seconds => _rate.Dt * (_last.Tick - _first?.Tick);

    public double Length { get; private set; }

    public double? Efficiency => Length > Stalled ? (_last.Position - _first?.Position)?.Length / Length : null;

    public double StalledSeconds { get; private set; }

    /// <summary>Metres from its goal when the run ended.</summary>
    public double? Left { get; private set; }

    /// <summary>Degrees through which its direction of travel turned, either way.</summary>
    public double Turning { get; private set; }

    public RunningStats Speed { get; } = new();

    public RunningStats Acceleration { get; } = new();

    public RunningStats Jerk { get; } = new();

    /// <summary>Degrees between its direction of travel and its goal.</summary>
    public RunningStats GoalAngle { get; } = new();

    /// <summary>Over ticks that were left out, it is taken to have gone straight.</summary>
    public void Note(int tick, BodyState state, Vec2? goal, bool hasArrived)
    {
        Left = (goal - state.Position)?.Length;
        ArrivedAt = ArrivedAt ?? (hasArrived ? tick : null);
        var (then, from) = _noted ?? (tick - 1, state.Position);
        for (var unseen = then + 1; unseen < tick; unseen++)
            Add(unseen, state with { Position = from + (state.Position - from) * (unseen - then) / (tick - then) }, goal);

        Add(tick, state, goal);
        _noted = (tick, state.Position);
    }

    public void Finish() => _smoother.Finish();

    private void Add(int tick, BodyState state, Vec2? goal)
    {
        _goals.Enqueue(goal);
        _smoother.Add(tick, state);
    }

    private void Take(SmoothedMotion motion)
    {
        var goal = _goals.Dequeue();
        var speed = motion.Velocity.Length;
        if (motion.Tick > ArrivedAt)
            return;

        _last = (motion.Tick, motion.Position);
        if ((_first ??= _last).Tick == motion.Tick)
            return;

        Length += speed * _rate.Dt;
        StalledSeconds += speed < Stalled ? _rate.Dt : 0;
        Speed.Add(speed);
        Acceleration.Add(motion.Acceleration?.Length);
        Jerk.Add(motion.Jerk?.Length);
        if (speed < Adrift)
            return;

        var course = motion.Velocity.Angle;
        Turning += Between(course, _course) ?? 0;
        GoalAngle.Add(Between(course, (goal - motion.Position)?.Angle));
        _course = course;
    }

    private static double? Between(double angle, double? other) =>
        other is { } known ? double.RadiansToDegrees(Math.Abs(PortableMath.Wrap(angle - known))) : null;
}
