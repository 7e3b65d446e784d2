using Akka.Actor;
using SwarmActors.Core.Faults;
using SwarmActors.Core.Runs;
using SwarmActors.Recording.Journal;

namespace SwarmActors.Supervisors.Runs;

/// <summary>
/// Sees a run's frames into its journal. It keeps each batch until the recorder has stored it, so a recorder that crashes
/// or fails to write is restarted, after a rest, and nothing is lost or stored twice.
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
    private readonly long _began = time.GetTimestamp();
    private readonly List<(int Tick, object Message)> _unstored = [];
    private IActorRef? _recorder;
    private int _handedOver;
    private int _stored;
    private int _recorders;
    private string? _cause;
    private bool _isCrashInjected;
    private bool _isBackingOff;
    private bool _isCutOff;

    // Injected trouble keeps back every batch that ends after this tick, and with null the recorder's restart too.
    private int? _flushUpTo = int.MaxValue;

    /// <summary>Why the run cannot be saved, once the recorder has been given up.</summary>
    public string? Failure { get; private set; }

    /// <summary>Whether there is nothing more to wait for, although the run's end will never be stored.</summary>
    public bool HasGivenUp => Failure is not null || (_isCutOff && _stored > 0 && _unstored.Count == 0);

    /// <summary>A crash that was not injected, until it has been noted.</summary>
    public Disruption? Crash { get; set; }

    public bool Owns(IActorRef actor) => actor.Equals(_recorder);

    public bool IsBehind(int tick) => _backlog.IsBehind(tick);

    /// <param name="lag">Ticks by which injected faults hold the journal back, which are no reason to wait.</param>
    public bool HasRoomFor(int tick, int lag) => Failure is not null || _isCutOff || _backlog.HasRoomFor(tick - lag);

    public void Add(Frame frame, Tally tally, TimingStats timing)
    {
        _backlog.Add(frame);
        if (_backlog.IsBatchFull)
            StoreBatch(tally, timing.Read());
    }

    /// <summary>Injected faults end with the run, unless they are what ended it.</summary>
    public void End(RunSummary summary)
    {
        _flushUpTo = int.MaxValue;
        StoreBatch(summary.Tally, summary.Timing);
        Store(summary.Tally.Ticks, new RecordEnd(summary));
    }

    public void ApplyInjectedFaults(int tick, JournalFaultInjector trouble, Disruption? crash)
    {
        if (_isCutOff)
            return;

        // However far the real disk was behind, the file is to hold just what came before the fault that it never recovered from.
        if (trouble.Failure is not null)
        {
            _unstored.RemoveAll(batch => batch.Tick >= trouble.DownSince);
            _isCutOff = true;
            crash = null;
        }

        _flushUpTo =
            _isCutOff ? int.MaxValue
            : trouble.DownSince is null ? tick - trouble.Lag
            : null;
        if (crash is { Cause: { } cause } && _recorder is not null && !_isCrashInjected)
        {
            _recorder.Tell(new CrashRecorder(cause));
            _isCrashInjected = true;
        }

        Flush();
    }

    /// <summary>Takes a message that the run has got. Any that is not about the journal is ignored.</summary>
    public void Receive(object message)
    {
        switch (message)
        {
            case Committed committed:
                OnCommitted(committed);
                break;
            case JournalFailed failed:
                OnFailed(failed.Reason);
                break;
            case RecorderBackOffElapsed:
                OnBackOffElapsed();
                break;
            case Terminated gone when Owns(gone.ActorRef):
                OnStopped();
                break;
        }
    }

    private void OnCommitted(Committed committed)
    {
        if (_stored++ > 0)
        {
            _unstored.RemoveAt(0);
            _handedOver--;
        }

        _backlog.Commit(committed.Frames);
    }

    public void OnFailed(string cause) => _cause ??= cause;

    /// <summary>The recorder has stopped, as it does after any failure.</summary>
    private void OnStopped()
    {
        var cause = _cause ?? "the recorder was stopped";
        if (!_isCrashInjected)
        {
            _backOff.Crash(time.GetElapsedTime(_began).TotalSeconds);
            Crash = new Disruption(Parts.Recorder, DisruptionKind.Restarted, cause);
            _isBackingOff = true;
            Failure ??= _backOff.IsSpent ? cause : null;
            context.System.Scheduler.ScheduleTellOnce(
                TimeSpan.FromSeconds(_backOff.Rest),
                context.Self,
                new RecorderBackOffElapsed(),
                context.Self
            );
        }

        _recorder = null;
        _handedOver = 0;
        _isCrashInjected = false;
        _cause = null;
        Flush();
    }

    private void OnBackOffElapsed()
    {
        _isBackingOff = false;
        Flush();
    }

    /// <summary>Starts a recorder if none is running, and hands it what it may have.</summary>
    public void Flush()
    {
        if (Failure is not null || _isBackingOff || _isCrashInjected || _flushUpTo is null)
            return;
        _recorder ??= context.Watch(
            context.ActorOf(
                Props.Create<RecorderActor>(
                    start,
                    run.Options.JournalId,
                    _stored,
                    run.Options.Resumed?.Stored ?? default(JournalExtent)
                ),
                ++_recorders == 1 ? "recorder" : $"recorder-{_recorders}"
            )
        );
        for (; _handedOver < _unstored.Count && _unstored[_handedOver].Tick <= _flushUpTo; _handedOver++)
            _recorder.Tell(_unstored[_handedOver].Message, context.Self);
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
