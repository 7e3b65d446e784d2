using Akka.Actor;
using SwarmActors.Agents.Neighbourhood;
using SwarmActors.Core.Faults;
using SwarmActors.Core.Runs;
using SwarmActors.Gateways;
using SwarmActors.Recording.Journal;
using SwarmActors.Supervisors.Clocks;

namespace SwarmActors.Supervisors.Runs;

/// <summary>One run, from starting its actors to its summary. It begins each tick when the clock and the journal allow.</summary>
internal sealed class RunActor : UntypedActor
{
    private readonly StartRun _run;
    private readonly RunState _state;
    private readonly TimingStats _timing;
    private readonly ControlLoopSupervisor _supervisor;
    private readonly JournalWriter? _journalWriter;
    private readonly TickInputs _tickInputs;
    private readonly Watchdog _watchdog;
    private IDisposable? _beats;
    private string? _failure;
    private Outcome? _outcome;

    private ImmutableArray<Strike>? _inFlight;
    private bool _due = true;
    private bool _isAheadOfTracker;
    private bool _isClosing;
    private bool _hasEnded;

    public RunActor(StartRun run, TimeProvider time)
    {
        _run = run;
        _state = run.Options.State ?? new RunState(run.Scenario, run.Options.Hardware);
        _timing = new TimingStats(time, run.Options.Resumed?.Timing ?? default, new RunMeters(run.Scenario.Name));
        _supervisor = new ControlLoopSupervisor(run, _state, Context, time);
        _journalWriter = run.Options.Record is { } start ? new JournalWriter(run, start, Context, time) : null;
        _tickInputs = new TickInputs(run, _state, _supervisor, _journalWriter);
        _watchdog = new Watchdog(time, Self);
    }

    private string? Failure =>
        _failure ??= _state.Progress.Failure
            ?? _supervisor.Failure
            ?? (_tickInputs.JournalFailure is { } cause ? $"the run could not be saved: {cause}" : null);

    protected override void PreStart()
    {
        _journalWriter?.Flush();
        _supervisor.Start();

        // A run may have been cut short with nothing missing but its end.
        if (_state.Outcome is { } outcome)
            End(outcome);
        else
            TryBeginTick();
    }

    protected override void OnReceive(object message)
    {
        switch (message)
        {
            case TickFinished tick when _outcome is null && _inFlight is { } strikes && tick.Frame.Tick == _state.Tick:
                FinishTick(tick, strikes);
                return;
            case Beat beat when _outcome is null:
                OnBeat(beat);
                return;
            case WatchdogDue:
                OnWatchdog();
                return;
            case StillWaiting answer:
                _watchdog.Take(answer);
                return;
            case BodyTimedOut(var tick, var body, _):
                _failure ??=
                    $"{_state.Scenario.NameOf(body)} gave no answer in tick {tick} for over a minute. Its behaviour may be in an endless loop";
                break;
            case Committed committed:
                _journalWriter?.OnCommitted(committed);
                break;
            case JournalFailed failed:
                _journalWriter?.OnFailed(failed.Reason);
                break;
            case RecorderBackOffElapsed:
                _journalWriter?.OnBackOffElapsed();
                break;
            case Terminated gone when _journalWriter?.Owns(gone.ActorRef) == true:
                _journalWriter.OnStopped();
                break;
            case Terminated when _outcome is null:
                _supervisor.Replace(_state.Tick);
                _due = _due || _inFlight is not null;
                _inFlight = null;
                break;
            case CouldNotStart failed:
                _failure ??= failed.Reason;
                break;
        }

        if (_outcome is null && (message is CouldNotStart or BodyTimedOut { HasJoined: false } || _supervisor.Failure is not null))
            End(Outcome.Failed);
        else if (message is EndCommitted || (_outcome is not null && _journalWriter?.HasGivenUp == true))
            Report();
        else
            TryBeginTick();
    }

    protected override void PostStop()
    {
        _beats?.Dispose();
        _watchdog.Stop();

        // If this actor has crashed, its last commands are still standing.
        if (!_hasEnded)
            _run.Options.Hardware?.Release();
    }

    // Every child is stopped, and then replaced by the crew or the scribe, which know what it is to carry on from.
    protected override SupervisorStrategy SupervisorStrategy() =>
        new OneForOneStrategy(error =>
        {
            var cause = error.GetBaseException().Message;
            if (_journalWriter?.Owns(Sender) == true)
                _journalWriter.OnFailed(cause);
            else if (error is ActorInitializationException)
                Self.Tell(new CouldNotStart($"the {Sender.Path.Name} failed: {cause}"));
            else
                _supervisor.OnCrash(Sender, cause);
            return Directive.Stop;
        });

    private void OnBeat(Beat beat)
    {
        // The beats come from the PC's clock. Where the tracker's is slower, one is left out now and then.
        var isSpare = _isAheadOfTracker && _inFlight is null;
        _isAheadOfTracker = false;
        if (isSpare)
            return;

        // Once is enough, and a gateway that has hung must not have its mailbox filled.
        if (_inFlight is not null && !_isClosing)
            _supervisor.Gateway.Tell(new CloseRound(_state.Tick));
        _due = true;
        _isClosing = _inFlight is not null;
        _timing.Miss(beat.Skipped + (TryBeginTick() ? 0 : 1));
    }

    private void OnWatchdog()
    {
        if (_watchdog.Check(_inFlight is null || _outcome is not null ? null : _state.Tick, _isClosing) is { } hang)
        {
            _failure ??= hang;
            End(Outcome.Failed);
        }
        else if (_watchdog.IsProgressCheckDue)
        {
            _supervisor.Gateway.Tell(new CheckProgress(_state.Tick));
        }
    }

    private bool TryBeginTick()
    {
        if (
            _inFlight is not null
            || !_due
            || _outcome is not null
            || _tickInputs.For(_state.Tick) is not var (circumstances, strikes)
        )
        {
            return false;
        }

        _inFlight = strikes;
        _due = _run.Options.Clock is null;
        _isClosing = false;
        var stop = _run.Stop.IsCancellationRequested || Failure is not null;

        _supervisor.Gateway.Tell(
            new BeginTick(_state.Tick, stop ? circumstances with { Stop = true } : circumstances, _tickInputs.ToInject(strikes))
            {
                Revised = ReferenceEquals(_state.Scenario, _run.Scenario) ? null : _state.Scenario,
                Watched = _run.Options.Console?.Watched ?? [],
            }
        );
        return true;
    }

    private void FinishTick(TickFinished tick, ImmutableArray<Strike> strikes)
    {
        _timing.TickFinished(tick);
        _state.Tick = _state.Tick + 1;
        _inFlight = null;
        if (!strikes.IsEmpty)
            tick = tick with { Frame = tick.Frame with { Notes = tick.Frame.Notes with { Strikes = strikes } } };
        _supervisor.After();
        var scenario = _state.Scenario;
        _state.Newest = tick.Frame;
        _state.Outcome = _state.Progress.Follow(tick.Frame, scenario);
        _outcome = _state.Outcome ?? (_state.Tick == _run.Options.PauseAt ? Outcome.Stopped : null);

        // The first tick waits for every actor to start, so it has no deadline.
        if (_beats is null && _run.Options.Clock is { } clock)
            StartBeats(clock, Self);

        // A lost tick uses up no beat, so the run catches up with the tracker's clock.
        _due |= tick.Frame.Notes.IsLost;
        _isAheadOfTracker = tick.Frame.Notes.Readings?.Lateness < -scenario.Rate.Dt;

        // The next tick gets going while this one is checked and stored.
        TryBeginTick();
        var frame = _state.Totals.Add(tick, _state.Progress, scenario);
        _run.Options.Console?.Show(frame, tick.Latency);
        _run.Options.Watch?.Invoke(frame, _state.Totals.Tally);
        _journalWriter?.Add(frame, _state.Totals.Tally, _timing);
        if (_outcome is { } outcome)
            End(outcome);
    }

    private void StartBeats(IClock clock, IActorRef self) =>
        _beats = clock.Start(TimeSpan.FromSeconds(_run.Scenario.Rate.Dt), skipped => self.Tell(new Beat(skipped)));

    private void End(Outcome outcome)
    {
        _outcome = outcome;
        _hasEnded = true;
        _beats?.Dispose();
        _run.Options.Hardware?.Release();
        _journalWriter?.End(Summarise());
        if (_journalWriter?.HasGivenUp != false)
            Report();
    }

    private void Report()
    {
        Context.Parent.Tell(new RunFinished(Summarise()));
        Context.Stop(Self);
    }

    private RunSummary Summarise() =>
        new(
            Failure is null && _outcome is { } outcome ? outcome : Outcome.Failed,
            Failure,
            _state.Totals.Tally,
            _timing.Read()
        );
}
