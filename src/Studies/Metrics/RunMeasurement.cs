using SwarmActors.Core.Bodies;
using SwarmActors.Core.Cars;
using SwarmActors.Core.Runs;
using SwarmActors.Core.Setup;
using SwarmActors.Recording.Journal;
using SwarmActors.Recording.Playback;
using SwarmActors.Recording.Verdicts;

namespace SwarmActors.Studies.Metrics;

/// <summary>The wheelchair's speed and its gap to the nearest car at one time, for plots.</summary>
public readonly record struct ChairSample(double Time, double Speed, double? Gap);

/// <summary>
/// Takes a run's frames in order, and keeps what its metrics need. States are first rounded as the journal rounds them, so
/// a live run and its file measure exactly alike.
/// </summary>
public sealed class RunMeasurement
{
    // Seconds between samples of the group metrics and of the wheelchair. A long run samples the wheelchair less often, to stay
    // within MaxChairSamples.
    private const double SampleInterval = 0.1;
    private const int MaxChairSamples = 20_000;

    private readonly CarProgress?[] _progress;
    private readonly int _stride;

    public RunMeasurement(Scenario scenario)
    {
        var bodies = scenario.ListBodies();
        Events = new RunEvents(scenario);
        _progress = new CarProgress?[scenario.Cars.Length];
        _stride = scenario.Rate.TicksWithin(SampleInterval);
        Encounters = new Encounters(scenario);
        SystemHealthMetrics = new SystemHealthMetrics(scenario);
        SharedControl = new SharedControlMetrics(scenario.ChairLimits, _stride, scenario.Wheelchair?.Script.Rider is null ? 0 : scenario.StepTicks);
        TimeAxis = new TickClockCheck(scenario.Rate);
        Cars = [.. scenario.Cars.Select(_ => new PathMetrics(scenario.Rate))];
        if (scenario.Wheelchair is not null)
        {
            Chair = new PathMetrics(scenario.Rate);
            Proximity = new ProximityMetrics(
                bodies[scenario.Cars.Length],
                [
                    .. bodies.Where(body =>
                        body.Kind == BodyKind.Car || (body.Kind == BodyKind.Person && scenario.IsPassing(body.Id))
                    ),
                ],
                scenario.Rate.Dt
            );
        }
    }

    /// <summary>The scenario, with every act so far applied.</summary>
    public Scenario Scenario => Events.Scenario;

    public RunEvents Events { get; }

    public Encounters Encounters { get; }

    public TickClockCheck TimeAxis { get; }

    public List<ChairSample> ChairSamples { get; } = [];

    /// <summary>Valid after <see cref="Finish"/>.</summary>
    public RunSummary Summary { get; private set; } = new(Outcome.Failed, "it has not ended", default, default);

    internal ImmutableArray<PathMetrics> Cars { get; }

    internal PathMetrics? Chair { get; }

    internal ProximityMetrics? Proximity { get; }

    internal SystemHealthMetrics SystemHealthMetrics { get; }

    internal SharedControlMetrics SharedControl { get; }

    internal GroupMetrics GroupMetrics { get; } = new();

    /// <summary>Seconds by which each car that arrived was later than it is alone.</summary>
    internal RunningStats Delay { get; } = new();

    /// <summary>Why the wheelchair did not reach its goal; null if it did, or has none.</summary>
    public string? Shortfall =>
        Scenario.ChairGoal is null || Chair?.ArrivedAt is not null
            ? null
            : Summary.Outcome switch
            {
                Outcome.Arrived => "the cars arrived first",
                Outcome.Duration => "the time was up",
                Outcome.Collision => "it collided",
                Outcome.Stopped => "the run was stopped",
                _ => Summary.Reason,
            };

    public void Note(Frame frame)
    {
        Events.Note(frame);
        frame = frame with { States = ImmutableArray.CreateRange(frame.States, MotionCodec.Rounded) };
        foreach (var (car, progress) in frame.Notes.Progress)
            _progress[car] = progress;
        for (var car = 0; car < Cars.Length; car++)
        {
            if (frame.Shows(Scenario, car))
                Cars[car].Note(frame.Tick, frame.States[car], _progress[car]?.Goal, _progress[car]?.Arrived == true);
        }

        Encounters.Note(frame);
        SystemHealthMetrics.Note(frame);
        TimeAxis.Note(frame);
        if (frame.Tick % _stride == 0)
            GroupMetrics.Note(frame, Scenario);
        if (Chair is not null && frame.Shows(Scenario, Cars.Length))
            NoteChair(Chair, frame, frame.States[Cars.Length]);
    }

    /// <param name="soloArrivals">By car, the tick at which it arrives when it is alone, where that is known.</param>
    public RunMeasurement Finish(RunSummary summary, IReadOnlyDictionary<int, int>? soloArrivals = null)
    {
        Summary = summary;
        foreach (var pathMetrics in Chair is null ? Cars : Cars.Add(Chair))
            pathMetrics.Finish();
        foreach (var (car, tick) in soloArrivals ?? ImmutableDictionary<int, int>.Empty)
            Delay.Add(Scenario.Rate.Dt * (Cars[car].ArrivedAt - tick));
        return this;
    }

    private void NoteChair(PathMetrics chair, Frame frame, BodyState state)
    {
        var isUnderWay = chair.ArrivedAt is null;
        chair.Note(frame.Tick, state, Scenario.ChairGoal?.At, Scenario.ChairGoal?.Holds(state.Position) == true);
        if (!isUnderWay)
            return;

        SharedControl.Note(frame.Tick, frame.Notes.Steering);
        var gap = Proximity?.Note(frame, Scenario);
        if (frame.Tick % (_stride * (1 + Scenario.LastTick / _stride / MaxChairSamples)) == 0)
            ChairSamples.Add(new ChairSample(Scenario.Rate.SecondsIn(frame.Tick), state.Velocity.Length, gap));
    }
}
