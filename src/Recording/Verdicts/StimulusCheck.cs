using SwarmActors.Core.Behaviours;
using SwarmActors.Core.Cues;
using SwarmActors.Core.Geometry;
using SwarmActors.Core.Runs;
using SwarmActors.Core.Setup;

namespace SwarmActors.Recording.Verdicts;

/// <summary>Checks, from the frames, whether the cars did what one cue told them, and whether the guard held one back.</summary>
internal sealed class StimulusCheck
{
    // m/s by which the guard may change a command before the stimulus counts as softened.
    private const double SpeedTolerance = 0.1;

    // Metres by which a cut's gap may differ from the one that was asked for.
    private const double GapTolerance = 0.25;

    private readonly Stimulus? _stimulus;
    private readonly int _dueAt;
    private readonly int _onsetEndsAt;
    private readonly string? _refusal;
    private readonly List<int> _underWay;

    // For a cut, by the car's name: metres to the left of the chair's middle line, and its gap when it crossed that ahead of the chair.
    private readonly Dictionary<string, (double Left, double? Gap)> _cuts = [];
    private (string Car, double Change) _mostChanged = ("", SpeedTolerance);

    /// <param name="frame">That in which the cue is due.</param>
    /// <param name="hasMet">Whether a car's encounter is behind it.</param>
    public StimulusCheck(TimelineEntry entry, Scenario scenario, Frame frame, Func<int, bool> hasMet)
    {
        _stimulus = entry.Stimulus;
        _dueAt = frame.Tick;
        _onsetEndsAt = _dueAt + scenario.Rate.TicksToCover(Stimulus.OnsetSeconds);
        _underWay = [.. scenario.IdsOf(entry.Cars).Except(frame.Notes.Absent)];
        _refusal =
            _underWay is [] && _stimulus is not null
                ? "none of its cars was on the floor"
                : _underWay.Select(id => RefusalBy(scenario.Cars[id], hasMet(id))).FirstOrDefault(refusal => refusal is not null);
    }

    public string? Missed =>
        _refusal ?? _cuts.Select(cut => FaultOfCut(cut.Key, cut.Value.Gap)).FirstOrDefault(fault => fault is not null);

    public string? Softened =>
        _mostChanged.Car == ""
            ? null
            : $"the guard changed the velocity of {_mostChanged.Car} by up to {_mostChanged.Change:0.00} m/s";

    public void Note(Frame frame, Scenario scenario)
    {
        _underWay.RemoveAll(id => IsOver(id, frame, scenario.Cars[id]));
        foreach (var id in _underWay)
        {
            var car = scenario.Cars[id];
            var change = car.Vehicle.ChangeBetween(frame.Wanted[id], frame.Sent[id]);
            if (change > _mostChanged.Change && !frame.Notes.IsDisarmed && !frame.Notes.Circumstances.Stop)
                _mostChanged = (car.Name, change);
            if (_stimulus is CutAcrossStimulus)
                NoteCut(id, frame, scenario);
        }
    }

    /// <summary>Why a car will not do what it has just been told; null if it will.</summary>
    private string? RefusalBy(CarSpec car, bool hasMet)
    {
        var speed = (_stimulus as SpeedStimulus)?.Speed ?? (_stimulus as CutAcrossStimulus)?.Speed;
        var limit = Math.Min(car.Vehicle.MaxSpeed, car.Vehicle.Calibration?.SpeedLimit ?? double.PositiveInfinity);
        return _stimulus switch
        {
            _ when speed > limit => $"{car.Name} cannot go faster than {limit:0.##} m/s",
            SpeedStimulus or GoalsStimulus when car.Encounter is not null && !hasMet =>
                $"{car.Name} had its encounter to keep first",
            GoalsStimulus when BehaviourCatalogue.BuiltIn.Find(car.BehaviourAt(_dueAt).Behaviour.Model)?.Fit is not null =>
                $"{car.Name} was in a formation, which has no goals",
            null when car.Schedule.StoppedUntil == Schedule.Never => $"{car.Name} was stopped, and only resume ends a stop",
            _ => null,
        };
    }

    private bool IsOver(int id, Frame frame, CarSpec car) =>
        _stimulus is CutAcrossStimulus
            ? frame.Tick > _dueAt
                && (
                    car.Schedule.Cut?.Since != _dueAt
                    || frame.Notes.Progress.Any(change => change.Car == id && change.Progress.Cut?.IsOver == true)
                )
            : frame.Tick >= _onsetEndsAt;

    private void NoteCut(int id, Frame frame, Scenario scenario)
    {
        var car = scenario.Cars[id];
        var chair = frame.States[scenario.Cars.Length];
        var (ahead, left) = (frame.States[id].Position - chair.Position).RotateBack(Vec2.FromAngle(chair.Heading));
        var hasCrossed = _cuts.TryGetValue(car.Name, out var before) && before.Left * left <= 0 && ahead > 0;
        _cuts[car.Name] = (left, before.Gap ?? (hasCrossed ? ahead - scenario.Wheelchair?.Shape.Reach.Ahead - car.Radius : null));
    }

    private string? FaultOfCut(string car, double? gap) =>
        gap is not { } metres ? $"{car} did not cross ahead of the wheelchair"
        : _stimulus is CutAcrossStimulus(var asked, _) && Math.Abs(metres - asked) > GapTolerance
            ? $"{car} crossed {metres:0.00} m ahead, and not {asked:0.00}"
        : null;
}
