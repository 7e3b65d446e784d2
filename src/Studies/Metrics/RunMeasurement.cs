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
    private readonly ReactionTimes _reactionTimes;

    public RunMeasurement(Scenario scenario)
    {
        Events = new RunEvents(scenario);
        _progress = new CarProgress?[scenario.Cars.Length];
        _stride = scenario.Rate.TicksWithin(SampleInterval);
        _reactionTimes = new ReactionTimes(scenario.Rate, scenario.ChairGoal?.At);
        Encounters = new Encounters(scenario);
        Passages = new LinePassages(scenario);
        SystemHealthMetrics = new SystemHealthMetrics(scenario);
        SharedControl = new SharedControlMetrics(
            scenario.ChairLimits,
            _stride,
            scenario.Wheelchair?.Script.Rider is null ? 0 : scenario.StepTicks
        );
        TimeAxis = new TickClockCheck(scenario.Rate);
        Cars = [.. scenario.Cars.Select(_ => new PathMetrics(scenario.Rate))];
        if (scenario.Wheelchair is { } wheelchair)
        {
            Chair = new PathMetrics(scenario.Rate) { Observer = _reactionTimes.Note };
            Proximity = new ProximityMetrics(scenario);
            Clearance = new ClearanceMetrics(scenario, wheelchair.Shape, _stride);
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

    internal ClearanceMetrics? Clearance { get; }

    internal LinePassages Passages { get; }

    /// <summary>The wheelchair's first passage of the first line, and its place among the crowd.</summary>
    internal (double Time, int Order)? ChairPassage =>
        Proximity is null ? null : Passages.FirstOf(Cars.Length, Proximity.Crowd.Contains);

    /// <summary>The cue that the run's own figures are of: the first in time that has a name, or else the first.</summary>
    internal CueResult? MainCue => Events.Cues.Results.OrderBy(cue => !cue.IsNamed).FirstOrDefault();

    /// <summary>Whether the cars' arrival ended the run while the wheelchair was still on its way.</summary>
    internal bool IsRideCutShort => Summary.Outcome == Outcome.Arrived && Chair is { ArrivedAt: null };

    internal SystemHealthMetrics SystemHealthMetrics { get; }

    internal SharedControlMetrics SharedControl { get; }

    internal GroupMetrics GroupMetrics { get; } = new();

    /// <summary>By car, the seconds by which it arrived later than it does alone, where that is known.</summary>
    internal double?[] Delays => field ??= new double?[Cars.Length];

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
            if (frame.Shows(Scenario, car) && (Cars[car].HasBegun || !Scenario.Cars[car].IsParkedAt(frame.Tick)))
                Cars[car].Note(frame.Tick, frame.States[car], _progress[car]?.Goal, _progress[car]?.Arrived == true);
        }

        if (Events.Cues.JustDue.Any())
            _reactionTimes.NoteCue(frame.Tick);
        Encounters.Note(frame);
        Passages.Note(frame);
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
            Delays[car] = Scenario.Rate.Dt * (Cars[car].ArrivedAt - tick);
        return this;
    }

    /// <summary>Null also for a cue without cars, and for a wheelchair that only follows its script.</summary>
    internal double? ReactionTimeTo(CueResult? cue) =>
        cue is { Cars.IsEmpty: false } && (Scenario.IsReal(Cars.Length) || SharedControl.CommandFluency.Mean is not null)
            ? _reactionTimes.After(cue?.Time)
            : null;

    private void NoteChair(PathMetrics chair, Frame frame, BodyState state)
    {
        var isUnderWay = chair.ArrivedAt is null;
        chair.Note(frame.Tick, state, Scenario.ChairGoal?.At, Scenario.ChairGoal?.Holds(state.Position) == true);
        if (!isUnderWay)
            return;

        SharedControl.Note(frame.Tick, frame.Notes.Steering);
        Clearance?.Note(frame.Tick, state, Scenario);
        var gap = Proximity?.Note(frame, Scenario);
        if (frame.Tick % (_stride * (1 + Scenario.LastTick / _stride / MaxChairSamples)) == 0)
            ChairSamples.Add(new ChairSample(Scenario.Rate.SecondsIn(frame.Tick), state.Velocity.Length, gap));
    }
}
