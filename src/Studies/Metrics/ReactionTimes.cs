using SwarmActors.Core.Geometry;
using SwarmActors.Core.Setup;

namespace SwarmActors.Studies.Metrics;

/// <summary>Times how long after each cue the wheelchair's velocity leaves the one that it had before.</summary>
/// <param name="goal">The wheelchair's, if it has one.</param>
internal sealed class ReactionTimes(TickRate rate, Vec2? goal)
{
    // Metres from its goal within which a change is put down to the arrival.
    private const double BrakingDistance = 1.2;

    // Seconds before a cue that give the baseline, and after it within which a change counts as a reaction.
    private const double BaselineSeconds = 1;
    private const double MostSeconds = 5;

    // A change counts from this many m/s, and from this many times the root mean square deviation within the baseline.
    private const double LeastChange = 0.1;
    private const double Deviations = 3;

    private readonly Queue<Vec2> _recent = [];
    private readonly HashSet<int> _cueTicks = [];
    private readonly List<(int Tick, Vec2 Baseline, double Threshold)> _waiting = [];
    private readonly Dictionary<int, double> _seconds = [];

    /// <summary>Null if there was no reaction, or no full baseline.</summary>
    /// <param name="time">A cue's, in seconds.</param>
    public double? After(double? time) =>
        time is { } known && _seconds.TryGetValue((int)Math.Round(known * rate.PerSecond), out var seconds) ? seconds : null;

    /// <summary>Call it before the motion of that tick comes.</summary>
    public void NoteCue(int tick) => _cueTicks.Add(tick);

    public void Note(SmoothedMotion motion)
    {
        var isBaselineFull = _recent.Count == rate.TicksToCover(BaselineSeconds);
        if (_cueTicks.Remove(motion.Tick) && isBaselineFull)
        {
            var mean = _recent.Aggregate((sum, each) => sum + each) / _recent.Count;
            var deviation = Math.Sqrt(_recent.Average(velocity => (velocity - mean).LengthSquared));
            _waiting.Add((motion.Tick, mean, Math.Max(LeastChange, Deviations * deviation)));
        }

        if ((goal - motion.Position)?.Length < BrakingDistance)
            _waiting.Clear();
        foreach (var (tick, baseline, threshold) in _waiting)
        {
            if ((motion.Velocity - baseline).Length > threshold)
                _seconds.TryAdd(tick, rate.SecondsIn(motion.Tick - tick));
        }

        _waiting.RemoveAll(cue => rate.SecondsIn(motion.Tick - cue.Tick) >= MostSeconds);
        if (isBaselineFull)
            _recent.Dequeue();
        _recent.Enqueue(motion.Velocity);
    }
}
