using SwarmActors.Core.Bodies;
using SwarmActors.Core.Geometry;
using SwarmActors.Core.Maths;
using SwarmActors.Core.Setup;

namespace SwarmActors.Studies.Metrics;

/// <summary>
/// The path metrics of one body, from its start until it first arrives, or else until the run ends. Nothing after its arrival
/// enters them, so they do not depend on how long the run goes on.
/// </summary>
internal sealed class PathMetrics
{
    // In m/s: a slower body counts as stalled, and below the second speed its direction of travel is only noise.
    private const double StallSpeed = 0.01;
    public const double MinSpeedForDirection = 0.05;

    private readonly TickRate _rate;
    private readonly GaussianSmoother _smoother;

    // The smoother's output lags its input, so each tick's goal is queued until that tick comes out.
    private readonly Queue<Vec2?> _goals = [];
    private (int Tick, Vec2 Position)? _first;
    private (int Tick, Vec2 Position) _last;
    private (int Tick, Vec2 Position)? _lastInput;
    private double? _course;

    public PathMetrics(TickRate rate)
    {
        _rate = rate;
        _smoother = new GaussianSmoother(rate, OnSmoothed);
    }

    /// <summary>Is given each tick's smoothed motion.</summary>
    public Action<SmoothedMotion>? Observer { get; init; }

    public bool HasBegun => _lastInput is not null;

    public int? ArrivedAt { get; private set; }

    public double? Seconds => _rate.Dt * (_last.Tick - _first?.Tick);

    public double Length { get; private set; }

    public double? Efficiency => Length > StallSpeed ? (_last.Position - _first?.Position)?.Length / Length : null;

    public double StalledSeconds { get; private set; }

    /// <summary>Metres from its goal in its last tick.</summary>
    public double? FinalDistance { get; private set; }

    /// <summary>Degrees through which its direction of travel turned, either way.</summary>
    public double Turning { get; private set; }

    public RunningStats Speed { get; } = new();

    public RunningStats Acceleration { get; } = new();

    public RunningStats Jerk { get; } = new();

    /// <summary>Degrees between its direction of travel and its goal.</summary>
    public RunningStats GoalAngle { get; } = new();

    /// <summary>Adds one tick. Any skipped ticks before it are interpolated along a straight line.</summary>
    public void Note(int tick, BodyState state, Vec2? goal, bool hasArrived)
    {
        if (ArrivedAt is not null)
            return;

        FinalDistance = (goal - state.Position)?.Length;
        ArrivedAt = hasArrived ? tick : null;
        var (previousTick, from) = _lastInput ?? (tick - 1, state.Position);
        for (var skipped = previousTick + 1; skipped < tick; skipped++)
        {
            Add(
                skipped,
                state with
                {
                    Position = from + (state.Position - from) * (skipped - previousTick) / (tick - previousTick),
                },
                goal
            );
        }

        Add(tick, state, goal);
        _lastInput = (tick, state.Position);
    }

    public void Finish() => _smoother.Finish();

    private void Add(int tick, BodyState state, Vec2? goal)
    {
        _goals.Enqueue(goal);
        _smoother.Add(tick, state);
    }

    private void OnSmoothed(SmoothedMotion motion)
    {
        var goal = _goals.Dequeue();
        var speed = motion.Velocity.Length;
        Observer?.Invoke(motion);
        _last = (motion.Tick, motion.Position);
        if ((_first ??= _last).Tick == motion.Tick)
            return;

        Length += speed * _rate.Dt;
        StalledSeconds += speed < StallSpeed ? _rate.Dt : 0;
        Speed.Add(speed);
        Acceleration.Add(motion.Acceleration?.Length);
        Jerk.Add(motion.Jerk?.Length);
        if (speed < MinSpeedForDirection)
            return;

        var course = motion.Velocity.Angle;
        Turning += DegreesBetween(course, _course) ?? 0;
        GoalAngle.Add(DegreesBetween(course, (goal - motion.Position)?.Angle));
        _course = course;
    }

    private static double? DegreesBetween(double angle, double? other) =>
        other is { } known ? double.RadiansToDegrees(Math.Abs(PortableMath.Wrap(angle - known))) : null;
}
