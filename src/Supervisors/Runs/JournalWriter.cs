using Akka.Actor;
using SwarmActors.Core.Faults;
using SwarmActors.Core.Runs;
using SwarmActors.Recording.Journal;

namespace SwarmActors.Supervisors.Runs;

/// <summary>
/// Writes a run's frames to its journal through the recorder actor. It keeps each batch until it is stored. A recorder that
/// crashes or fails to write is restarted after a back-off, and nothing is lost or stored twice.
/// </summary>
internal sealed class JournalWriter(StartRun run, RunStarted start, IActorContext context, TimeProvider time)
{
    private readonly JournalBacklog _backlog = new(
        run.Scenario,
        realTime: run.Options.IsRealTime,
        canWait: run.Options.Hardware is null,
        run.Options.Resumed?.Stored.Frames ?? 0
    );
    private readonly BackOff _backOff = JournalFaultInjector.NewBackOff();
    private readonly long _startedAt = time.GetTimestamp();
    private readonly List<(int Tick, object Message)> _unstored = [];
    private IActorRef? _recorder;
    private int _sentCount;
    private int _storedEvents;
    private int _recordersStarted;
    private string? _failureCause;
    private RecorderState _recorderState;

    // Whether an injected fault has failed the journal for good, so that no new batch is accepted.
    private bool _isCutOff;

    // Injected faults hold back every batch that ends after this tick. Null holds back all batches and the restart of the
    // recorder.
    private int? _flushUpTo = int.MaxValue;

    private enum RecorderState
    {
        /// <summary>It is running, or may be started.</summary>
        Ready,

        /// <summary>It has been sent an injected crash, and has not stopped yet.</summary>
        CrashInjected,

        /// <summary>It has really failed, and is restarted when the back-off has elapsed.</summary>
        BackingOff,
    }

    /// <summary>Why the run cannot be saved, once the recorder has failed too often.</summary>
    public string? Failure { get; private set; }

    /// <summary>Whether there is nothing more to wait for, although the run's end will never be stored.</summary>
    public bool HasGivenUp => Failure is not null || (_isCutOff && _storedEvents > 0 && _unstored.Count == 0);

    /// <summary>A crash that was not injected, until it has been added to a tick's disruptions.</summary>
    public Disruption? Crash { get; set; }

    public bool Owns(IActorRef actor) => actor.Equals(_recorder);

    public bool IsBehind(int tick) => _backlog.IsBehind(tick);

    /// <param name="lag">Ticks by which injected faults hold the journal back. The run does not wait for those.</param>
    public bool HasRoomFor(int tick, int lag) => Failure is not null || _isCutOff || _backlog.HasRoomFor(tick - lag);

    public void Add(Frame frame, Tally tally, TimingStats timing)
    {
        _backlog.Add(frame);
        if (_backlog.IsBatchFull)
            StoreBatch(tally, timing.Read());
    }

    /// <summary>
    /// Stores the last batch and the run's end. Injected faults no longer delay them, unless such a fault failed the run.
    /// </summary>
    public void End(RunSummary summary)
    {
        _flushUpTo = int.MaxValue;
        StoreBatch(summary.Tally, summary.Timing);
        Store(summary.Tally.Ticks, new RecordEnd(summary));
    }

    public void ApplyInjectedFaults(int tick, JournalFaultInjector faults, Disruption? crash)
    {
        if (_isCutOff)
            return;

        // The file must hold exactly the batches from before the permanent injected fault, however far the real disk was behind.
        if (faults.Failure is not null)
        {
            _unstored.RemoveAll(batch => batch.Tick >= faults.DownSince);
            _isCutOff = true;
            crash = null;
        }

        _flushUpTo =
            _isCutOff ? int.MaxValue
            : faults.DownSince is null ? tick - faults.Lag
            : null;
        if (crash is { Cause: { } cause } && _recorder is not null && _recorderState == RecorderState.Ready)
        {
            _recorder.Tell(new CrashRecorder(cause));
            _recorderState = RecorderState.CrashInjected;
        }

        Flush();
    }

    /// <summary>Handles a message that the run's actor received. One that is not about the journal is ignored.</summary>
    public void Receive(object message)
    {
        switch (message)
        {
            case TicksCommitted committed:
                OnCommitted(committed);
                break;
            case JournalFailed failed:
                OnFailed(failed.Reason);
                break;
            case RecorderBackOffElapsed:
                OnBackOffElapsed();
                break;
            case Terminated terminated when Owns(terminated.ActorRef):
                OnStopped();
                break;
        }
    }

    private void OnCommitted(TicksCommitted committed)
    {
        if (_storedEvents++ > 0)
        {
            _unstored.RemoveAt(0);
            _sentCount--;
        }

        _backlog.Commit(committed.Frames);
    }

    public void OnFailed(string cause) => _failureCause ??= cause;

    /// <summary>The recorder has stopped, as it does after any failure.</summary>
    private void OnStopped()
    {
        var cause = _failureCause ?? "the recorder was stopped";
        if (_recorderState == RecorderState.CrashInjected)
        {
            _recorderState = RecorderState.Ready;
        }
        else
        {
            _backOff.Crash(time.GetElapsedTime(_startedAt).TotalSeconds);
            Crash = new Disruption(Parts.Recorder, DisruptionKind.Restarted, cause);
            _recorderState = RecorderState.BackingOff;
            Failure ??= _backOff.IsSpent ? cause : null;
            context.System.Scheduler.ScheduleTellOnce(
                TimeSpan.FromSeconds(_backOff.Rest),
                context.Self,
                new RecorderBackOffElapsed(),
                context.Self
            );
        }

        _recorder = null;
        _sentCount = 0;
        _failureCause = null;
        Flush();
    }

    private void OnBackOffElapsed()
    {
        _recorderState = RecorderState.Ready;
        Flush();
    }

    /// <summary>Starts a recorder if none is running, and sends it the batches that are not held back.</summary>
    public void Flush()
    {
        if (Failure is not null || _recorderState != RecorderState.Ready || _flushUpTo is null)
            return;
        _recorder ??= context.Watch(
            context.ActorOf(
                Props.Create<RecorderActor>(
                    start,
                    run.Options.JournalId,
                    _storedEvents,
                    run.Options.Resumed?.Stored ?? default(JournalExtent)
                ),
                ++_recordersStarted == 1 ? "recorder" : $"recorder-{_recordersStarted}"
            )
        );
        for (; _sentCount < _unstored.Count && _unstored[_sentCount].Tick <= _flushUpTo; _sentCount++)
            _recorder.Tell(_unstored[_sentCount].Message, context.Self);
    }

    private void StoreBatch(Tally tally, Timing timing)
    {
        if (_backlog.TakeBatch() is { IsEmpty: false } frames)
            Store(frames[^1].Tick, new RecordTicks(frames, tally, timing));
    }

    private void Store(int tick, object message)
    {
        if (Failure is null && !_isCutOff)
            _unstored.Add((tick, message));
        Flush();
    }
}
