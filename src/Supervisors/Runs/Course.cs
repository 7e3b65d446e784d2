using SwarmActors.Core.Cars;
using SwarmActors.Core.Geometry;
using SwarmActors.Core.Runs;
using SwarmActors.Core.Setup;

namespace SwarmActors.Supervisors.Runs;

/// <summary>Follows the cars' arrivals, and says when a run is over.</summary>
internal sealed class Course(Scenario scenario)
{
    private readonly CarProgress?[] _progress = new CarProgress?[scenario.Cars.Length];
    private readonly int _expected = scenario.Cars.Count(car => car.HasLastGoal);
    private readonly int _lastTick = scenario.LastTick;

    // A command sent just before a stop is still on its way to the car for this long.
    private readonly int _longestDelay = scenario.Cars.Max(car => scenario.Rate.TicksToCover(car.Vehicle.Delay));
    private int _ticksStopping;

    public int Arrived { get; private set; }

    public long GoalsPassed { get; private set; }

    public int NoPath { get; private set; }

    /// <summary>How the run ends with this frame; null if it goes on.</summary>
    public Outcome? Follow(Frame frame)
    {
        foreach (var (car, progress) in frame.Notes.Progress)
        {
            var before = _progress[car];
            Arrived += scenario.Cars[car].HasLastGoal ? (progress.Arrived ? 1 : 0) - (before?.Arrived == true ? 1 : 0) : 0;
            GoalsPassed += progress.GoalsPassed - (before?.GoalsPassed ?? 0);
            NoPath += progress.Route is { Waypoints: [] } && progress.Route != before?.Route ? 1 : 0;
            _progress[car] = progress;
        }

        if (frame.Notes.Circumstances.Stop)
        {
            var standing = frame.States.Take(_progress.Length).All(car => car.Velocity == Vec2.Zero);
            return _ticksStopping++ >= _longestDelay && standing ? Outcome.Stopped : null;
        }

        if (scenario.UntilArrived && Arrived == _expected)
            return Outcome.Arrived;
        return frame.Tick >= _lastTick ? Outcome.Duration : null;
    }
}
