using SwarmActors.Core.Bodies;
using SwarmActors.Core.Faults;
using SwarmActors.Core.Runs;
using SwarmActors.Core.Safety;
using SwarmActors.Core.Tracking;
using SwarmActors.Gateways.Labs;
using SwarmActors.Recording.Journal;
using SwarmActors.Recording.Playback;

namespace SwarmActors.Supervisors.Verification;

/// <summary>
/// Replays a recorded run's external inputs, reading one event at a time. A damaged event may hold anything, so invalid inputs
/// are left out, and the comparison then reports the difference.
/// </summary>
internal sealed class StoredInputs(RecordedRun run) : IHardware, IDisposable
{
    private readonly int _bodies = run.Scenario.Movers + run.Scenario.Obstacles.Length;

    // The run and its gateway call this from different threads, so it has its own connection to the file.
    private readonly RecordedRun _file = RecordedRun.Open(run.Path);
    private readonly Lock _lock = new();
    private IEnumerator<TicksRecorded>? _batches;
    private (int LastTick, ILookup<int, TickNotes>? Notes) _currentBatch = (-1, null);

    public Circumstances CircumstancesAt(int tick) =>
        NotesAt(tick)?.Circumstances is { Disruptions: { IsDefault: false } disruptions } circumstances
        && disruptions.All(disruption => disruption.Body >= Parts.Recorder && disruption.Body < _bodies)
        && circumstances.ControllerCommand?.IsFinite != false
            ? circumstances
            : Circumstances.Normal;

    public Readings Read(int tick) =>
        NotesAt(tick)?.Readings is { Sightings.IsDefault: false, Reports.IsDefault: false, Outages.IsDefault: false } readings
        && double.IsFinite(readings.Now + (readings.Lateness ?? 0))
            ? readings
            : Readings.None;

    // A replay has no cars to send commands to.
    public void Send(GuardedCommands commands, Poses poses, ImmutableArray<Strike> strikes) { }

    public void Release() { }

    public void Dispose()
    {
        _batches?.Dispose();
        _file.Dispose();
    }

    private TickNotes? NotesAt(int tick)
    {
        lock (_lock)
        {
            _batches ??= _file.Events().Select(stored => stored.Event).OfType<TicksRecorded>().GetEnumerator();
            while (_currentBatch.LastTick < tick && _batches.MoveNext() && _batches.Current is var batch)
            {
                _currentBatch = (
                    batch.LastTick,
                    batch.Notes.IsDefault ? null : batch.Notes.ToLookup(noted => noted.Tick, noted => noted.Notes)
                );
            }
            return _currentBatch.Notes?[tick].FirstOrDefault();
        }
    }
}
