using Akka.Actor;
using SwarmActors.Agents.Neighbourhood;
using SwarmActors.Core.Faults;
using SwarmActors.Core.Runs;
using SwarmActors.Gateways;
using SwarmActors.Recording.Journal;
using SwarmActors.Supervisors.Clocks;

namespace SwarmActors.Supervisors.Runs;

/// <summary>
/// One run, from starting its actors to its summary. It begins each tick when the clock and the journal allow, and records the
/// frame that comes back. After the last it becomes <see cref="Ending"/>.
/// </summary>
internal sealed class RunActor : UntypedActor
{
    private readonly StartRun _run;
    private readonly RunState _state;
    private readonly TickPacer _pacer;
    private readonly TimingStats _timing;
    private readonly ControlLoopSupervisor _supervisor;
    private readonly JournalWriter? _journalWriter;
    private readonly TickInputs _inputs;
    private readonly Watchdog _watchdog;
    private readonly RunLog _log;
    private IDisposable? _beats;
    private string? _failure;

    // Null until the run is ending.
    private Outcome? _outcome;

    // The fault strikes of the current tick.
    private ImmutableArray<Strike> _strikes = [];

    public RunActor(StartRun run, TimeProvider time)
    {
        _run = run;
        _state = run.Options.State ?? new RunState(run.Scenario, run.Options.Hardware);
        _pacer = new TickPacer(run.Scenario.Rate, run.Options.IsRealTime);
        _timing = new TimingStats(time, run.Options.Resumed?.Timing ?? default, new RunMeters(run.Scenario.Name));
        _supervisor = new ControlLoopSupervisor(run, _state, Context, time);
        _journalWriter = run.Options.Record is { } start ? new JournalWriter(run, start, Context, time) : null;
        _inputs = new TickInputs(run, _state, _supervisor, _journalWriter);
        _watchdog = new Watchdog(time, Self);
        _log = new RunLog(run.Options.Logger, run.Scenario);
    }

    private string? Failure =>
        _failure ??= _state.Progress.Failure
            ?? _supervisor.Failure
            ?? _run.Options.Stepper?.Failure
            ?? (_inputs.JournalFailure is { } cause ? $"the run could not be saved: {cause}" : null);

    protected override void PreStart()
    {
        _run.Options.Stepper?.Attach(Self);
        _log.Began(_state.Tick, _run.Scenario.Name, _run.Scenario.Seed);
        _journalWriter?.Flush();
        _supervisor.Start();

        // A resumed run may have all its ticks already, and lack only its end.
        if (_state.Outcome is { } outcome)
            End(outcome);
        else
            TryBeginTick();
    }

    protected override void OnReceive(object message)
    {
        switch (message)
        {
            case TickFinished tick when _pacer.IsInTick && tick.Frame.Tick == _state.Tick:
                FinishTick(tick);
                break;
            case ClockBeat beat:
                OnBeat(beat);
                break;
            case WatchdogDue:
                OnWatchdog();
                break;
            case StillWaiting answer:
                _watchdog.OnStillWaiting(answer);
                break;
            case BodyTimedOut timedOut:
                OnBodyTimedOut(timedOut);
                break;
            case CouldNotStart failed:
                Fail(failed.Reason);
                break;
            case Terminated terminated when _journalWriter?.Owns(terminated.ActorRef) != true:
                OnGatewayStopped();
                break;
            default:
                _journalWriter?.Receive(message);
                TryBeginTick();
                break;
        }
    }

    protected override void PostStop()
    {
        _beats?.Dispose();
        _watchdog.Stop();

        // If this actor has crashed, the cars are still obeying its last commands.
        if (_outcome is null)
            _run.Options.Hardware?.Release();
    }

    // A child that throws is stopped. The control loop's supervisor or the journal writer then replaces it, with the state to go
    // on from.
    protected override SupervisorStrategy SupervisorStrategy() =>
        new OneForOneStrategy(error =>
        {
            _log.ActorThrew(error, _state.Tick, Sender.Path.Name);
            var cause = error.GetBaseException().Message;
            if (_journalWriter?.Owns(Sender) == true)
                _journalWriter.OnFailed(cause);
            else if (error is ActorInitializationException)
                Self.Tell(new CouldNotStart($"the {Sender.Path.Name} failed: {cause}"));
            else
                _supervisor.OnCrash(Sender, cause);
            return Directive.Stop;
        });

    /// <summary>
    /// No more ticks begin. The summary is reported once the journal has stored the end, or has failed for good.
    /// </summary>
    private void Ending(object message)
    {
        _journalWriter?.Receive(message);
        if (message is EndCommitted || _journalWriter?.HasGivenUp == true)
            Report();
    }

    private void OnBeat(ClockBeat beat)
    {
        var before = _pacer.State;
        if (!_pacer.TryBeat())
            return;

        // Sent only once in a tick, so that a hung gateway's mailbox does not fill.
        if (before == TickState.Running)
            _supervisor.Gateway.Tell(new CloseRound(_state.Tick));
        var missed = beat.Skipped + (TryBeginTick() ? 0 : 1);
        _timing.Miss(missed);
        if (missed > 0)
            _log.DeadlinesMissed(_state.Tick, missed);
    }

    private void OnWatchdog()
    {
        if (_watchdog.Check(_pacer.IsInTick ? _state.Tick : null, _pacer.State == TickState.Overdue) is { } hang)
            Fail(hang);
        else if (_watchdog.IsProgressCheckDue)
            _supervisor.Gateway.Tell(new CheckProgress(_state.Tick));
    }

    // If the body has joined, the round is closed without it, and the next ticks brake the other cars.
    private void OnBodyTimedOut(BodyTimedOut timedOut)
    {
        _failure ??=
            $"{_state.Scenario.NameOf(timedOut.Body)} gave no answer in tick {timedOut.Tick} for over a minute. Its behaviour may be in an endless loop";
        if (!timedOut.HasJoined)
            End(Outcome.Failed);
    }

    private void OnGatewayStopped()
    {
        _supervisor.Replace(_state.Tick);
        _pacer.Abandon();
        if (_supervisor.Failure is not null)
            End(Outcome.Failed);
        else
            TryBeginTick();
    }

    private bool TryBeginTick()
    {
        if (_pacer.State != TickState.Due || _inputs.TryGather(_state.Tick) is not var (circumstances, strikes))
            return false;

        _pacer.Begin();
        _strikes = strikes;
        var isEnding = _run.Stop.IsCancellationRequested || Failure is not null;
        _supervisor.Gateway.Tell(
            new BeginTick(_state.Tick, isEnding ? circumstances with { Stop = true } : circumstances, _inputs.ToInject(strikes))
            {
                Revised = ReferenceEquals(_state.Scenario, _run.Scenario) ? null : _state.Scenario,
                Watched = _run.Options.Console?.Watched ?? [],
            }
        );
        return true;
    }

    private void FinishTick(TickFinished tick)
    {
        if (!_strikes.IsEmpty)
            tick = tick with { Frame = tick.Frame with { Notes = tick.Frame.Notes with { Strikes = _strikes } } };
        _timing.TickFinished(tick);
        _pacer.Finish(tick.Frame.Notes);
        _supervisor.AfterTick();

        var scenario = _state.Scenario;
        _state.Tick++;
        _state.Newest = tick.Frame;
        _state.Outcome = _state.Progress.Update(tick.Frame, scenario);
        var outcome = _state.Outcome ?? (_state.Tick == _run.Options.PauseAt ? Outcome.Stopped : null);

        // The first tick waits for every actor to start, so it has no deadline.
        if (_beats is null && _run.Options.Clock is { } clock)
            StartBeats(clock, Self);

        // The next tick begins now, and runs while this one is checked and stored. An episode's must wait, since a contact ends it.
        if (outcome is null && !scenario.IsEpisode)
            TryBeginTick();
        var frame = _state.Totals.Add(tick, _state.Progress, scenario);
        if (_state.ChairContacts?.AnyBeginsIn(frame, scenario) == true)
            outcome = _state.Outcome = Outcome.Collision;
        _log.Tick(frame, tick.StopReason);
        _run.Options.Console?.Show(frame, tick.Latency);
        if (outcome is not null)
            _run.Options.Stepper?.IsRunOver = true;
        _run.Options.Watch?.Invoke(frame, _state.Totals.Tally);
        _journalWriter?.Add(frame, _state.Totals.Tally, _timing);
        if (outcome is not null)
            End(outcome.Value);
        else if (scenario.IsEpisode)
            TryBeginTick();
    }

    private void StartBeats(IClock clock, IActorRef self) =>
        _beats = clock.Start(TimeSpan.FromSeconds(_run.Scenario.Rate.Dt), skipped => self.Tell(new ClockBeat(skipped)));

    private void Fail(string reason)
    {
        _failure ??= reason;
        End(Outcome.Failed);
    }

    private void End(Outcome outcome)
    {
        _outcome = outcome;
        _beats?.Dispose();
        _run.Options.Hardware?.Release();
        Become(Ending);
        _journalWriter?.End(Summarise());
        if (_journalWriter?.HasGivenUp != false)
            Report();
    }

    private void Report()
    {
        var summary = Summarise();
        if (summary.Reason is { } reason)
            _log.Failed(summary.Tally.Ticks, reason);
        else
            _log.Ended(summary.Tally.Ticks, summary.Outcome);
        Context.Parent.Tell(new RunFinished(summary));
        Context.Stop(Self);
    }

    private RunSummary Summarise() =>
        new(Failure is null && _outcome is { } outcome ? outcome : Outcome.Failed, Failure, _state.Totals.Tally, _timing.Read())
        {
            EndedBy = _run.Stop.IsCancellationRequested ? _run.Options.EndedBy() : StopSource.None,
        };
}
