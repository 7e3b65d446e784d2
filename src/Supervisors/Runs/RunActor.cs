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
    private readonly Timekeeper _timekeeper;
    private readonly Crew _crew;
    private readonly Scribe? _scribe;
    private readonly Misfortunes _misfortunes;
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
        _timekeeper = new Timekeeper(time, run.Options.Past?.Timing ?? default, new Instruments(run.Scenario.Name));
        _crew = new Crew(run, _state, Context, time);
        _scribe = run.Options.Record is { } start ? new Scribe(run, start, Context, time) : null;
        _misfortunes = new Misfortunes(run, _state, _crew, _scribe);
        _watchdog = new Watchdog(time, Self);
    }

    private string? Failure =>
        _failure ??= _state.Course.Failure
            ?? _crew.Failure
            ?? (_misfortunes.JournalFailure is { } cause ? $"the run could not be saved: {cause}" : null);

    protected override void PreStart()
    {
        _scribe?.Flow();
        _crew.Start();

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
            case Unanswered(var tick, var body, _):
                _failure ??=
                    $"{_state.Scenario.NameOf(body)} gave no answer in tick {tick} for over a minute. Its behaviour may be in an endless loop";
                break;
            case Committed committed:
                _scribe?.OnCommitted(committed);
                break;
            case JournalFailed failed:
                _scribe?.OnFailed(failed.Reason);
                break;
            case RecorderRested:
                _scribe?.OnRested();
                break;
            case Terminated gone when _scribe?.Owns(gone.ActorRef) == true:
                _scribe.OnStopped();
                break;
            case Terminated when _outcome is null:
                _crew.Replace(_state.Tick);
                _due = _due || _inFlight is not null;
                _inFlight = null;
                break;
            case CouldNotStart failed:
                _failure ??= failed.Reason;
                break;
        }

        if (_outcome is null && (message is CouldNotStart or Unanswered { HasJoined: false } || _crew.Failure is not null))
            End(Outcome.Failed);
        else if (message is EndCommitted || (_outcome is not null && _scribe?.HasGivenUp == true))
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
            if (_scribe?.Owns(Sender) == true)
                _scribe.OnFailed(cause);
            else if (error is ActorInitializationException)
                Self.Tell(new CouldNotStart($"the {Sender.Path.Name} failed: {cause}"));
            else
                _crew.OnCrash(Sender, cause);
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
            _crew.Gateway.Tell(new CloseRound(_state.Tick));
        _due = true;
        _isClosing = _inFlight is not null;
        _timekeeper.Miss(beat.Skipped + (TryBeginTick() ? 0 : 1));
    }

    private void OnWatchdog()
    {
        if (_watchdog.Check(_inFlight is null || _outcome is not null ? null : _state.Tick, _isClosing) is { } hang)
        {
            _failure ??= hang;
            End(Outcome.Failed);
        }
        else if (_watchdog.IsHurryDue)
        {
            _crew.Gateway.Tell(new Hurry(_state.Tick));
        }
    }

    private bool TryBeginTick()
    {
        if (
            _inFlight is not null
            || !_due
            || _outcome is not null
            || _misfortunes.For(_state.Tick) is not var (circumstances, strikes)
        )
        {
            return false;
        }

        _inFlight = strikes;
        _due = _run.Options.Clock is null;
        _isClosing = false;
        var stop = _run.Stop.IsCancellationRequested || Failure is not null;

        _crew.Gateway.Tell(
            new BeginTick(_state.Tick, stop ? circumstances with { Stop = true } : circumstances, _misfortunes.ToInject(strikes))
            {
                Revised = ReferenceEquals(_state.Scenario, _run.Scenario) ? null : _state.Scenario,
                Watched = _run.Options.Desk?.Watched ?? [],
            }
        );
        return true;
    }

    private void FinishTick(TickFinished tick, ImmutableArray<Strike> strikes)
    {
        _timekeeper.TickFinished(tick);
        _state.Tick = _state.Tick + 1;
        _inFlight = null;
        if (!strikes.IsEmpty)
            tick = tick with { Frame = tick.Frame with { Notes = tick.Frame.Notes with { Strikes = strikes } } };
        _crew.After();
        var scenario = _state.Scenario;
        _state.Newest = tick.Frame;
        _state.Outcome = _state.Course.Follow(tick.Frame, scenario);
        _outcome = _state.Outcome ?? (_state.Tick == _run.Options.PauseAt ? Outcome.Stopped : null);

        // The first tick waits for every actor to start, so it has no deadline.
        if (_beats is null && _run.Options.Clock is { } clock)
            StartBeats(clock, Self);

        // A lost tick uses up no beat, so the run catches up with the tracker's clock.
        _due |= tick.Frame.Notes.IsLost;
        _isAheadOfTracker = tick.Frame.Notes.Readings?.Lateness < -scenario.Rate.Dt;

        // The next tick gets going while this one is checked and stored.
        TryBeginTick();
        var frame = _state.Ledger.Enter(tick, _state.Course, scenario);
        _run.Options.Desk?.Show(frame, tick.Latency);
        _run.Options.Watch?.Invoke(frame, _state.Ledger.Tally);
        _scribe?.Add(frame, _state.Ledger.Tally, _timekeeper);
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
        _scribe?.End(Summarise());
        if (_scribe?.HasGivenUp != false)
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
            _state.Ledger.Tally,
            _timekeeper.Read()
        );
}
