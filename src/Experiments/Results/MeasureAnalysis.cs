using SwarmActors.Scenarios.Protocols;
using SwarmActors.Studies.Statistics;
using SwarmActors.Studies.Tables;

namespace SwarmActors.Experiments.Results;

/// <summary>An effect or a difference, with its test on values and its test on ranks. Either may be missing where nothing varies.</summary>
internal sealed record StudyTest(
    string Term,
    int Count,
    FTest? Effect,
    MeanEstimate? Difference,
    EffectSize? Size,
    RankTest? Ranks
)
{
    public double? P => Effect?.P ?? Difference?.P;

    public double? HolmP { get; init; }

    public double? RankHolmP { get; init; }

    /// <summary>The tests, corrected as one family on values and one on ranks.</summary>
    public static ImmutableArray<StudyTest> Corrected(IReadOnlyList<StudyTest> family)
    {
        var onValues = Holm.Correct([.. family.Select(test => test.P)]);
        var onRanks = Holm.Correct([.. family.Select(test => test.Ranks?.P)]);
        return [.. family.Select((test, index) => test with { HolmP = onValues[index], RankHolmP = onRanks[index] })];
    }
}

/// <summary>The tests of one measure. A participant's trials of one condition are averaged first.</summary>
/// <param name="Pairs">Of the conditions that differ in one factor.</param>
internal sealed record MeasureAnalysis(
    Measure Measure,
    ConditionComparison Comparison,
    ImmutableArray<StudyTest> Effects,
    ImmutableArray<StudyTest> Pairs
)
{
    /// <summary>Each measure that any trial has. The effects of all are one family for Holm's correction, and each measure's pairs are one.</summary>
    public static ImmutableArray<MeasureAnalysis> AllOf(StudyResults study)
    {
        var all = Measure
            .AllOf(study.File)
            .Where(measure => study.Included.Any(trial => measure.Of(trial) is not null))
            .Select(measure => Of(study, measure))
            .ToList();
        var corrected = new Queue<StudyTest>(StudyTest.Corrected([.. all.SelectMany(each => each.Effects)]));
        return [.. all.Select(each => each with { Effects = [.. each.Effects.Select(_ => corrected.Dequeue())] })];
    }

    private static MeasureAnalysis Of(StudyResults study, Measure measure)
    {
        var key = measure.Metric.Key;
        var rows = study
            .Included.OrderBy(trial =>
                study.Protocol.Conditions.TakeWhile(condition => condition.Name != trial.Trial.Condition.Name).Count()
            )
            .Select(trial => RowOf(study.Protocol, measure, trial));
        var comparison = new ConditionComparison(
            [.. rows],
            [.. measure.Factors.Select(factor => factor.Name)],
            isByParticipant: true
        );
        if (measure.Factors.IsEmpty || !comparison.IsComparable(key))
            return new MeasureAnalysis(measure, comparison, [], []);

        List<Cell> cells =
        [
            .. comparison.Conditions.Select(each => new Cell(
                each.Name,
                [.. measure.Factors.Select(factor => each.Rows[0].Label(factor.Name)!)],
                comparison.Observations(each, key)
            )),
        ];
        return new MeasureAnalysis(
            measure,
            comparison,
            [.. EffectsOf(measure.Factors, cells)],
            StudyTest.Corrected([.. PairsOf(measure.Factors, cells)])
        );
    }

    private static ResultRow RowOf(StudyProtocol protocol, Measure measure, TrialResult trial)
    {
        var row = trial.Run!.Row;
        var levels = protocol.Factors.Zip(trial.Trial.Condition.Levels).Where(each => measure.Factors.Contains(each.First));
        return row with
        {
            Scenario = protocol.Name,
            Labels = levels
                .ToImmutableSortedDictionary(each => each.First.Name, each => each.Second)
                .Add("participant", trial.Who.Id),
            Figures = measure.Of(trial) is { } value
                ? row.Figures.SetItem(measure.Metric.Key, value)
                : row.Figures.Remove(measure.Metric.Key),
            SetUp = Scenarios.RunSetUp.Unknown,
        };
    }

    private static IEnumerable<StudyTest> EffectsOf(ImmutableArray<ProtocolFactor> factors, List<Cell> cells)
    {
        // Only a participant who has every cell within counts, in the tests on ranks too.
        var observations = cells
            .SelectMany(cell => cell.Values, (cell, each) => new Observation(each.Key, cell.Levels, each.Value))
            .ToList();
        var cellsWithin = factors
            .Index()
            .Where(factor => !factor.Item.IsBetween)
            .Aggregate(1, (count, factor) => count * observations.DistinctBy(each => each.Levels[factor.Index]).Count());
        var complete = observations.GroupBy(each => each.Unit).Where(unit => unit.Count() == cellsWithin).ToList();
        var tests = FactorialAnova.Of([.. factors.Select(factor => factor.Name)], [.. complete.SelectMany(unit => unit)]);
        var mainEffects =
            from factor in factors.Index()
            let effect = tests.FirstOrDefault(test => test.Kind == EffectKind.Main && test.Factors[0] == factor.Item.Name)
            let ranks = complete.Count < 2 ? null : RankTestOf(factor.Index, factor.Item, complete)
            where effect is not null || ranks is not null
            select new StudyTest(
                factor.Item.Name,
                complete.Count,
                effect,
                Difference: null,
                effect is null ? null : EffectSize.Of(effect),
                ranks
            );
        return mainEffects.Concat(
            tests
                .Where(test => test.Kind == EffectKind.Interaction)
                .Select(test => new StudyTest(test.Term, test.Count, test, Difference: null, EffectSize.Of(test), Ranks: null))
        );
    }

    // On each participant's means over the other factors.
    private static RankTest? RankTestOf(int index, ProtocolFactor factor, List<IGrouping<string, Observation>> units)
    {
        List<double[]> byLevel =
        [
            .. from level in factor.Levels
            let means = units
                .Select(unit => unit.Where(each => each.Levels[index] == level.Name).Average(each => (double?)each.Value))
                .OfType<double>()
                .ToArray()
            where means is not []
            select means,
        ];
        return (factor.IsBetween, byLevel) switch
        {
            (_, [] or [_]) => null,
            (true, [var first, var second]) => RankTest.RankSum(first, second),
            (true, _) => RankTest.KruskalWallis(byLevel),
            (false, [var first, var second]) => RankTest.SignedRank(second.Zip(first, (later, earlier) => later - earlier)),
            _ => RankTest.Friedman([.. units.Select((_, unit) => byLevel.Select(level => level[unit]).ToArray())]),
        };
    }

    private static IEnumerable<StudyTest> PairsOf(ImmutableArray<ProtocolFactor> factors, List<Cell> cells) =>
        from first in cells.Index()
        from second in cells.Skip(first.Index + 1)
        let differing = factors.Where((_, index) => first.Item.Levels[index] != second.Levels[index]).ToList()
        where differing.Count == 1
        let test = differing[0].IsBetween ? Between(first.Item, second) : Within(first.Item, second)
        where test.Difference is not null
        select test;

    private static StudyTest Within(Cell first, Cell second)
    {
        List<double> changes =
        [
            .. second
                .Values.Where(each => first.Values.ContainsKey(each.Key))
                .Select(each => each.Value - first.Values[each.Key]),
        ];
        var difference = MeanEstimate.Of(changes);
        var size = difference?.EffectSize is { } d
            ? EffectSize.OfDifference(d, changes.Count, changes.Count - 1)
            : (EffectSize?)null;
        return new StudyTest(
            $"{second.Name} − {first.Name}",
            changes.Count,
            Effect: null,
            difference,
            size,
            changes.Count < 2 ? null : RankTest.SignedRank(changes)
        );
    }

    private static StudyTest Between(Cell first, Cell second)
    {
        var difference = MeanEstimate.Between(first.Values.Values, second.Values.Values);
        var count = first.Values.Count + second.Values.Count;
        var size = difference?.EffectSize is { } d
            ? EffectSize.OfDifference(d, (double)first.Values.Count * second.Values.Count / count, count - 2)
            : (EffectSize?)null;
        return new StudyTest(
            $"{second.Name} − {first.Name}",
            count,
            Effect: null,
            difference,
            size,
            RankTest.RankSum(first.Values.Values, second.Values.Values)
        );
    }

    /// <param name="Values">By participant.</param>
    private sealed record Cell(string Name, ImmutableArray<string> Levels, Dictionary<string, double> Values);
}
