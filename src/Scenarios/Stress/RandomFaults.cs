using SwarmActors.Core.Faults;
using SwarmActors.Core.Setup;
using SwarmActors.Scenarios.Yaml;

namespace SwarmActors.Scenarios.Stress;

/// <summary>Writes a schedule of faults from a seed, as harsh as the bounds of the promise allow.</summary>
public sealed class RandomFaults(Scenario scenario, long seed)
{
    // Seconds by which two faults that must not meet are kept apart.
    private const double LeastGap = 1;

    // Seconds between two outages of one of the run's parts, after which its restart back-off has been reset.
    private const double LeastGapBetweenOutages = 7;

    private readonly RoundedRandom _random = new(seed, stream: 1);
    private readonly List<(FaultKind Kind, double From, double Until, bool IsOfAPart)> _drawn = [];

    /// <summary>A YAML list of at most this many faults, all over by <paramref name="seconds"/>.</summary>
    /// <param name="mayPark">Whether a car may be crashed for so long that it is parked. A soak wants none to be.</param>
    public string Write(int count, double seconds, bool mayPark = true) =>
        $"[{string.Join(", ", Enumerable.Range(0, count).Select(_ => Draw(seconds, mayPark)).OfType<string>())}]";

    private static bool GivesFalsePoses(FaultKind kind) => kind is FaultKind.PoseSwap or FaultKind.PoseFlip;

    private double Within(double bound, int decimals) => Math.Min(bound, _random.Between(bound / 4, bound, decimals));

    private string? Draw(double seconds, bool mayPark)
    {
        var kind = _random.Pick(Enum.GetValues<FaultKind>());

        // A simulated chair passes right through a car, and two bodies on one spot cannot be told apart.
        var candidates = FaultPlan
            .Candidates(kind, scenario)
            .Where(each => kind != FaultKind.PoseSwap || each.Id < scenario.Cars.Length)
            .ToList();
        List<(string Name, int Id)> targets =
            kind == FaultKind.PoseSwap ? [_random.Pick(candidates), _random.Pick(candidates)]
            : candidates.Count == 1 || _random.Chance(0.3) ? []
            : [_random.Pick(candidates)];
        var isOfAPart = kind is FaultKind.JournalFailure || (kind == FaultKind.ActorCrash && targets is [{ Id: < 0 }]);

        // Mild faults may last long. One that stops the cars tests nothing more by lasting.
        var isMild =
            kind is FaultKind.PoseNoise or FaultKind.RadioDelay or FaultKind.MessageDuplicate or FaultKind.BehaviourGarbage;
        var probability =
            kind is FaultKind.PoseSwap or FaultKind.EmergencyStop || _random.Chance(0.55) ? 1 : _random.Between(0.05, 0.9);
        var longest =
            kind == FaultKind.ActorCrash && !(mayPark && targets is [{ Id: >= 0 }]) ? 1
            : isMild || probability < 0.5 ? 15
            : 2.5;
        var length = Math.Min(_random.Between(0.02, isOfAPart ? 1 : longest), seconds / 2);
        var from = _random.Between(0, seconds - length - 0.01);
        if (
            _drawn.Exists(other => Clashes(other, kind, from, from + length, isOfAPart))
            || (targets is [var one, var another] && one == another)
        )
        {
            return null;
        }
        _drawn.Add((kind, from, from + length, isOfAPart));

        var amount = kind switch
        {
            FaultKind.PoseNoise => FormattableString.Invariant($", metres: {Within(scenario.Bounds.PoseError, decimals: 4)}"),
            FaultKind.RadioDelay => FormattableString.Invariant($", seconds: {Within(scenario.Bounds.RadioDelay, decimals: 2)}"),
            _ when kind.IsADelay() => FormattableString.Invariant($", seconds: {_random.Between(0.01, _random.Pick(0.06, 0.5))}"),
            _ => "",
        };
        var target =
            targets.Count == 0 ? "" : $", target: [{string.Join(", ", targets.Select(each => YamlWriter.Quoted(each.Name)))}]";
        return FormattableString.Invariant(
            $"{{kind: {kind.Name()}{target}, at: {from}, for: {length}{(probability < 1 ? $", probability: {probability}" : "")}{amount}}}"
        );
    }

    // A body that is flipped or swapped while it is not seen is beyond the promise, since nothing could detect it.
    private static bool Clashes(
        (FaultKind Kind, double From, double Until, bool IsOfAPart) other,
        FaultKind kind,
        double from,
        double until,
        bool isOfAPart
    )
    {
        var gap = Math.Max(from - other.Until, other.From - until);
        var bothHidePoses =
            kind.IsOfPoses() && other.Kind.IsOfPoses() && kind != FaultKind.PoseNoise && other.Kind != FaultKind.PoseNoise;
        return (bothHidePoses && (GivesFalsePoses(kind) || GivesFalsePoses(other.Kind)) && gap < LeastGap)
            || (isOfAPart && other.IsOfAPart && gap < LeastGapBetweenOutages);
    }
}
