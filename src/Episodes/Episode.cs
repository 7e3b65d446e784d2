using SwarmActors.Core.Controllers;
using SwarmActors.Core.Runs;
using SwarmActors.Core.Setup;
using SwarmActors.Recording.Verdicts;
using SwarmActors.Studies.Metrics;
using SwarmActors.Studies.Sweeps;
using SwarmActors.Studies.Tables;
using SwarmActors.Supervisors.Runs;
using SwarmActors.Trials.Reports;

namespace SwarmActors.Episodes;

/// <summary>How an episode ended.</summary>
/// <param name="Row">Its metrics, as a report gives them.</param>
/// <param name="Fault">Null unless it ended in a collision.</param>
internal sealed record EpisodeResult(RunSummary Summary, ResultRow Row, CollisionFault? Fault);

/// <summary>A run whose wheelchair a controller drives, step by step. Every method blocks, and only one thread may call at a time.</summary>
internal sealed class Episode : IDisposable
{
    private readonly RunStepper _stepper;
    private readonly ChairSensors _sensors;
    private readonly RunMeasurement _measurement;
    private readonly CancellationTokenSource _stop = new();
    private readonly Task<RunSummary> _run;

    // It is never disposed, since the run may set it as it ends. It holds no handle.
    private readonly ManualResetEventSlim _hasPaused = new();
    private readonly List<ChairCommand> _commands = [];
    private Frame? _before;
    private Frame? _newest;
    private ChairObservation? _observation;
    private int _pausesAt;
    private StopSource _endedBy;

    /// <param name="run">Runs the plan's scenario on an engine.</param>
    public Episode(EpisodePlan plan, Func<RunOptions, CancellationToken, Task<RunSummary>> run, RunOptions options)
    {
        Plan = plan;
        _stepper = options.Stepper!;
        _sensors = new ChairSensors(plan.Scenario);
        _measurement = new RunMeasurement(plan.Scenario);
        _run = run(options with { Watch = Note, EndedBy = () => _endedBy }, _stop.Token);
        _run.ConfigureAwait(false).GetAwaiter().OnCompleted(_hasPaused.Set);
        AwaitPause();
    }

    public EpisodePlan Plan { get; }

    /// <summary>With every act so far applied.</summary>
    public Scenario Scenario => _measurement.Scenario;

    public Frame Frame => _newest ?? throw new InvalidOperationException("The episode has no frame.");

    public ChairObservation Observation =>
        _observation ??= _sensors.Observe(
            Scenario,
            Frame.Tick,
            Frame.Poses,
            _before?.States[Scenario.Cars.Length].Heading,
            Scenario.Wheelchair!.Script.Rider is null ? null : Frame.Notes.Steering?.Joystick
        );

    /// <summary>One for each step so far. The same plan and commands give the same episode.</summary>
    public IReadOnlyList<ChairCommand> Commands => _commands;

    /// <summary>Null until it has ended.</summary>
    public EpisodeResult? Result { get; private set; }

    /// <summary>Drives the wheelchair for one step, or up to the tick at which the episode ends.</summary>
    public void Step(ChairCommand command)
    {
        _commands.Add(command);
        _pausesAt = Frame.Tick + Plan.StepTicks;
        _hasPaused.Reset();
        _stepper.Allow(_pausesAt, Scenario.ChairLimits.Limit(command));
        AwaitPause();
    }

    /// <summary>Ends it early, unless it has ended: the wheelchair and the cars are braked, and any file is closed.</summary>
    /// <param name="failure">What the controller did wrong, if anything.</param>
    public EpisodeResult End(StopSource by, string? failure = null)
    {
        if (Result is not null)
            return Result;

        _endedBy = by;
        _stop.Cancel();
        _stepper.Release(failure);
        return Finish();
    }

    /// <summary>The summary that any run has, once it has ended.</summary>
    public RunReport ToReport() =>
        new(Scenario, _measurement.Summary, RealTime: false, Plan.Path, Deviation: null)
        {
            Verdict = Verdict.Of(_measurement.Events, _measurement.Summary, isCutShort: false),
            Homes = new Homes(Scenario.Cars.Length),
            Meetings = _measurement.Encounters.Meetings,
            Cues = _measurement.Events.Cues.Results,
            TimeAxis = _measurement.TimeAxis,
        };

    public void Dispose()
    {
        if (!_run.IsCompleted)
            End(StopSource.Controller);
        _stop.Dispose();
    }

    private void Note(Frame frame, Tally tally)
    {
        _before = _newest;
        _newest = frame;
        _observation = null;
        _measurement.Note(frame);
        if (frame.Tick == _pausesAt || _stepper.IsRunOver)
            _hasPaused.Set();
    }

    private void AwaitPause()
    {
        if (!_run.IsCompleted)
            _hasPaused.Wait();
        if (_stepper.IsRunOver || _run.IsCompleted)
            Finish();
    }

    private EpisodeResult Finish()
    {
        var summary = _run.GetAwaiter().GetResult();
        if (_newest is null)
            throw new StudyException($"the episode could not begin: {summary.Reason}.");

        var fault =
            summary.Outcome == Outcome.Collision ? CollisionFaults.Of(Scenario, _before ?? Frame, Frame) : (CollisionFault?)null;
        var row = ResultRow.Of(_measurement.Finish(summary), Plan.Path ?? "");
        return Result = new EpisodeResult(summary, row, fault);
    }
}
