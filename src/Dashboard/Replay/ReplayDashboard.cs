using SwarmActors.Core.Runs;
using SwarmActors.Core.Viewing;
using SwarmActors.Dashboard.Views;
using SwarmActors.Recording.Playback;

namespace SwarmActors.Dashboard.Replay;

/// <summary>A recorded run, read through once, so that any moment of it can then be found at once.</summary>
public sealed class ReplayDashboard : IStudio
{
    // Seconds between the pictures that are kept.
    private const double CheckpointEvery = 2;

    private readonly List<(Bookmark At, RunSnapshot Before)> _checkpoints = [];
    private readonly TimeProvider _time;
    private readonly DateTimeOffset _startedAt;

    /// <param name="note">Sees each frame as it is read.</param>
    /// <exception cref="RunFileException">The run is damaged.</exception>
    public ReplayDashboard(RecordedRun run, TimeProvider time, Action<Frame> note)
    {
        Path = run.Path;
        Timing = run.Summary.Timing;
        Marks = new TimelineMarkers(run.Scenario, run.Summary.Tally.Ticks);
        _time = time;
        _startedAt = run.Start.StartedAt;
        var snapshot = RunSnapshot.Of(run.Scenario);
        foreach (var (at, batch) in run.Batches())
        {
            if (_checkpoints is [] || run.Scenario.Rate.SecondsIn(at.Tick - _checkpoints[^1].At.Tick) >= CheckpointEvery)
                _checkpoints.Add((at, snapshot));

            foreach (var frame in run.FramesOf(batch))
            {
                Marks.Note(snapshot = snapshot.After(frame));
                note(frame);
            }
        }

        LastTick = _checkpoints is []
            ? throw new RunFileException(run.Path, "this run was cut short before its first tick, so there is nothing to show.")
            : snapshot.Frame.Tick;
    }

    internal string Path { get; }

    internal Timing Timing { get; }

    internal TimelineMarkers Marks { get; }

    internal int LastTick { get; }

    /// <summary>Each page reads the file for itself, and that may be another run's by now.</summary>
    public IViewer Admit()
    {
        try
        {
            var run = RecordedRun.Open(Path);
            if (run.Start.StartedAt == _startedAt)
                return new ReplayViewer(this, run, _time);

            run.Dispose();
            return new ErrorViewer("The file holds another run now. Start swarm replay again to see it.");
        }
        catch (RunFileException gone)
        {
            return new ErrorViewer($"{Path}: {gone.Message}");
        }
    }

    /// <summary>The pictures from a little before a tick to the end.</summary>
    internal IEnumerable<RunSnapshot> From(RecordedRun run, int tick)
    {
        var (at, snapshot) = _checkpoints[Math.Max(0, _checkpoints.FindLastIndex(checkpoint => checkpoint.At.Tick <= tick))];
        foreach (var frame in run.Batches(at).SelectMany(batch => run.FramesOf(batch.Ticks)))
            yield return snapshot = snapshot.After(frame);
    }

    private sealed class ErrorViewer(string reason) : IViewer
    {
        public void Hear(string message) { }

        public IReadOnlyList<byte[]> Update() => [IViewer.Idle, Json.Notice(reason)];

        public void Dispose() { }
    }
}
