using Akka.Actor;
using SwarmActors.Agents.Neighbourhood;
using SwarmActors.Core.Runs;
using SwarmActors.Gateways;
using SwarmActors.Gateways.Labs;
using SwarmActors.Gateways.Simulation;
using SwarmActors.Recording.Journal;
using SwarmActors.Supervisors.Clocks;

namespace SwarmActors.Supervisors.Runs;

/// <summary>One run, from starting its actors to its summary. It begins each tick when the clock and the journal allow.</summary>
internal sealed class RunActor(StartRun run, TimeProvider time) : UntypedActor
{
    private readonly Course _course = new(run.Scenario);
    private readonly Ledger _ledger = new(run.Scenario);
    private readonly Timekeeper _timekeeper = new(time);
    private IActorRef _gateway = ActorRefs.Nobody;
    private (IActorRef Recorder, Backlog Backlog)? _journal;
    private IDisposable? _beats;
    private string? _failure;
    private Outcome? _outcome;
    private int _tick;
    private bool _inFlight;
    private bool _due = true;

    protected override void PreStart()
    {
        var (scenario, options, _) = run;
        if (options.Record is { } start)
        {
            _journal = (
                Context.ActorOf(Props.Create<RecorderActor>(start), "recorder"),
                new Backlog(scenario, options.Clock is not null)
            );
        }

        var neighbourhood = Context.ActorOf(Props.Create<NeighbourhoodActor>(scenario, options.Clock is null), "neighbourhood");
        Context.ActorOf(Props.Create<BodySupervisor>(scenario, options.Behaviours, neighbourhood), "bodies");
        _gateway = Context.ActorOf(Props.Create<GatewayActor>(scenario, RoomFor(run), neighbourhood, time), "gateway");
        TryBeginTick();
    }

    protected override void OnReceive(object message)
    {
        switch (message)
        {
            case TickFinished tick when _outcome is null:
                FinishTick(tick);
                break;
            case Beat beat when _outcome is null:
                OnBeat(beat);
                break;
            case Committed committed:
                _journal?.Backlog.Commit(committed.Frames);
                TryBeginTick();
                break;
            case JournalFailed failed:
                OnJournalFailed(failed.Reason);
                break;
            case PartFailed failed when _outcome is null:
                _failure ??= failed.Reason;
                End(Outcome.Failed);
                break;
            case EndCommitted:
                Report();
                break;
        }
    }

    protected override void PostStop() => _beats?.Dispose();

    protected override SupervisorStrategy SupervisorStrategy() =>
        new OneForOneStrategy(error =>
        {
            var cause = error.GetBaseException().Message;
            Self.Tell(
                Sender.Equals(_journal?.Recorder)
                    ? new JournalFailed(cause)
                    : new PartFailed($"the {Sender.Path.Name} failed: {cause}")
            );
            return Directive.Stop;
        });

    private static IBackEnd RoomFor(StartRun run) =>
        run.Scenario.Sensing is not { } sensing
            ? new Simulator(run.Scenario)
            : new RealRoom(
                run.Scenario,
                sensing,
                run.Options.Hardware ?? throw new ArgumentException("Real bodies need hardware.", nameof(run))
            );

    private void OnBeat(Beat beat)
    {
        if (_inFlight)
            _gateway.Tell(new CloseRound(_tick));

        _due = true;
        _timekeeper.Miss(beat.Skipped + (TryBeginTick() ? 0 : 1));
    }

    private bool TryBeginTick()
    {
        if (_inFlight || !_due || _outcome is not null || _journal?.Backlog.HasRoomFor(_tick) == false)
            return false;

        (_inFlight, _due) = (true, run.Options.Clock is null);
        var imposed = run.Options.Impose?.Invoke(_tick) ?? Circumstances.Normal;
        var stop = run.Stop.IsCancellationRequested || _failure is not null;
        _timekeeper.TickBegan();
        _gateway.Tell(new BeginTick(_tick, stop ? imposed with { Stop = true } : imposed));
        return true;
    }

    private void FinishTick(TickFinished tick)
    {
        _timekeeper.TickFinished(tick.Latency);
        (_tick, _inFlight) = (_tick + 1, false);
        _outcome = _course.Follow(tick.Frame);
        _failure ??= _course.Failure;

        // The first tick waits for every actor to start, so it has no deadline.
        if (_beats is null && run.Options.Clock is { } clock)
            StartBeats(clock, Self);

        // The next tick gets going while this one is checked and stored.
        TryBeginTick();
        var frame = _ledger.Enter(tick, _course);
        run.Options.Watch?.Invoke(frame, _ledger.Tally);
        _journal?.Backlog.Add(frame);

        if (_outcome is { } outcome)
            End(outcome);
        else if (_journal?.Backlog.IsBatchFull == true)
            StoreBatch();
    }

    private void StartBeats(IClock clock, IActorRef self) =>
        _beats = clock.Start(TimeSpan.FromSeconds(run.Scenario.Rate.Dt), skipped => self.Tell(new Beat(skipped)));

    private void StoreBatch()
    {
        if (_journal is var (recorder, backlog) && backlog.TakeBatch() is { IsEmpty: false } frames)
            recorder.Tell(new RecordTicks(frames, _ledger.Tally, _timekeeper.Read()));
    }

    private void OnJournalFailed(string reason)
    {
        _failure ??= $"the run could not be saved: {reason}";
        _journal = null;
        if (_outcome is null)
            TryBeginTick();
        else
            Report();
    }

    private void End(Outcome outcome)
    {
        _outcome = outcome;
        _beats?.Dispose();
        run.Options.Hardware?.Release();
        StoreBatch();
        if (_journal is var (recorder, _))
            recorder.Tell(new RecordEnd(Summarise()));
        else
            Report();
    }

    private void Report()
    {
        Context.Parent.Tell(new RunFinished(Summarise()));
        Context.Stop(Self);
    }

    private RunSummary Summarise() =>
        new(_failure is null && _outcome is { } outcome ? outcome : Outcome.Failed, _failure, _ledger.Tally, _timekeeper.Read());
}
