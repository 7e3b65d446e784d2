using SwarmActors.Core.Bodies;
using SwarmActors.Core.Geometry;
using SwarmActors.Core.Maths;
using SwarmActors.Core.Setup;

namespace SwarmActors.Studies.Metrics;

/// <summary>A body's smoothed motion at one tick.</summary>
/// <param name="Acceleration">Null near either end of the track, where the filter would see its own padding. So is the jerk.</param>
internal readonly record struct SmoothedMotion(int Tick, Vec2 Position, Vec2 Velocity, Vec2? Acceleration, Vec2? Jerk);

/// <summary>
/// Passes a body's positions through a Gaussian filter and differences them. Unfiltered, 0.1 mm of noise at 100 Hz would
/// read as a jerk of 450 m/s³. Beyond either end, the body is taken to keep its velocity.
/// </summary>
internal sealed class GaussianSmoother(TickRate rate, Action<SmoothedMotion> emit)
{
    /// <summary>σ, in seconds.</summary>
    public const double Sigma = 0.1;

    private readonly double[] _weights = Gaussian.Weights(rate.TicksToCover(5 * Sigma), Sigma * rate.PerSecond);

    // A ring buffer. Each position is stored twice, a window apart, so that the newest window is always contiguous.
    private Vec2[] _ring = [];
    private (Vec2 Position, Vec2 Velocity, Vec2 Acceleration) _previous;
    private BodyState _newest;
    private int _firstTick;
    private int _pushed;

    private int HalfWidth => _weights.Length / 2;

    public void Add(int tick, BodyState state)
    {
        if (_ring is [])
        {
            _ring = new Vec2[2 * _weights.Length];
            _firstTick = tick;
            for (var back = HalfWidth + 1; back > 0; back--)
                Push(state.Position - state.Velocity * rate.SecondsIn(back), isPadding: true);
        }

        Push((_newest = state).Position, isPadding: false);
    }

    /// <summary>Emits the last ticks, which were waiting for later samples to fill the window.</summary>
    public void Finish()
    {
        for (var ahead = 1; _ring is not [] && ahead <= HalfWidth; ahead++)
            Push(_newest.Position + _newest.Velocity * rate.SecondsIn(ahead), isPadding: true);
    }

    private void Push(Vec2 position, bool isPadding)
    {
        var width = _weights.Length;
        _ring[_pushed % width] = _ring[_pushed % width + width] = position;
        if (++_pushed < width)
            return;

        var smoothed = Vec2.Zero;
        var from = _pushed % width;
        for (var tap = 0; tap < width; tap++)
            smoothed += _ring[from + tap] * _weights[tap];
        var velocity = (smoothed - _previous.Position) / rate.Dt;
        var acceleration = (velocity - _previous.Velocity) / rate.Dt;
        var jerk = (acceleration - _previous.Acceleration) / rate.Dt;
        var sinceFirst = _pushed - width - 1;
        var isClearOfPadding = !isPadding && sinceFirst >= HalfWidth + 3;
        _previous = (smoothed, velocity, acceleration);
        if (sinceFirst >= 0)
        {
            emit(
                new SmoothedMotion(
                    _firstTick + sinceFirst,
                    smoothed,
                    velocity,
                    isClearOfPadding ? acceleration : null,
                    isClearOfPadding ? jerk : null
                )
            );
        }
    }
}
