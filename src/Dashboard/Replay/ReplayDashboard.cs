using SwarmActors.Core.Runs;
using SwarmActors.Core.Viewing;
using SwarmActors.Dashboard.Views;
using SwarmActors.Recording.Playback;
using SwarmActors.Recording.Verdicts;

namespace SwarmActors.Dashboard.Replay;

/// <summary>
/// The dashboard of a recorded run. It reads the file once and keeps checkpoints, so that a page can seek quickly.
/// </summary>
public sealed class ReplayDashboard : IStudio
{
    // Seconds of the run between checkpoints.
    private const double CheckpointInterval = 2;

    private readonly List<(JournalPosition At, RunSnapshot Before)> _checkpoints = [];
    private readonly TimeProvider _time;
    private readonly DateTimeOffset _startedAt;

    /// <param name="onFrame">Called with each frame as it is read.</param>
    /// <exception cref="RunFileException">The run is damaged.</exception>
    public ReplayDashboard(RecordedRun run, TimeProvider time, Action<Frame> onFrame)
    {
        Path = run.Path;
        Timing = run.Summary.Timing;
        Markers = new TimelineMarkers(run.Scenario, run.Summary.Tally.Ticks);
        _time = time;
        _startedAt = run.Start.StartedAt;
        var events = new RunEvents(run.Scenario);
        var snapshot = RunSnapshot.Of(run.Scenario);
        foreach (var (at, batch) in run.Batches())
        {
            if (_checkpoints is [] || run.Scenario.Rate.SecondsIn(at.Tick - _checkpoints[^1].At.Tick) >= CheckpointInterval)
                _checkpoints.Add((at, snapshot));

            foreach (var frame in run.FramesOf(batch))
            {
                snapshot = snapshot.After(frame);
                Markers.Add(snapshot);
                events.Note(frame);
                onFrame(frame);
            }
        }

        Verdict = Verdict.Of(events, run.Summary, run.IsCutShort);
        Markers.Finish(events);
        LastTick = _checkpoints is []
            ? throw new RunFileException(run.Path, "this run was cut short before its first tick, so there is nothing to show.")
            : snapshot.Frame.Tick;
    }

    internal string Path { get; }

    internal Timing Timing { get; }

    internal Verdict Verdict { get; }

    internal TimelineMarkers Markers { get; }

    internal int LastTick { get; }

    /// <summary>Opens the file again for each page, and checks that it has not been replaced by another run.</summary>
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
        catch (RunFileException error)
        {
            return new ErrorViewer($"{Path}: {error.Message}");
        }
    }

    /// <summary>The snapshots from the last checkpoint at or before a tick to the end of the run.</summary>
    internal IEnumerable<RunSnapshot> SnapshotsFrom(RecordedRun run, int tick)
    {
        var (at, snapshot) = _checkpoints[Math.Max(0, _checkpoints.FindLastIndex(checkpoint => checkpoint.At.Tick <= tick))];
        foreach (var frame in run.Batches(at).SelectMany(batch => run.FramesOf(batch.Ticks)))
            yield return snapshot = snapshot.After(frame);
    }

    private sealed class ErrorViewer(string reason) : IViewer
    {
        public void Hear(string message) { }

        public IReadOnlyList<byte[]> Update() => [IViewer.Idle, PageJson.Notice(reason)];

        public void Dispose() { }
    }
}
