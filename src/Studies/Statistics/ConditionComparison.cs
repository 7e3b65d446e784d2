using SwarmActors.Scenarios.Files;
using SwarmActors.Studies.Metrics;
using SwarmActors.Studies.Tables;

namespace SwarmActors.Studies.Statistics;

/// <summary>One experimental condition, and its runs.</summary>
public sealed record StudyCondition(string Name, ImmutableArray<ResultRow> Rows);

/// <summary>
/// Groups runs into conditions and compares them. One observation is a participant, or else a seed, so that repeated runs do not
/// narrow a confidence interval. Conditions that share participants or seeds are compared in pairs.
/// </summary>
public sealed class ConditionComparison
{
    private const string ParticipantLabel = "participant";
    private const string DefaultLabel = "condition";
    private const string ScenarioLabel = "scenario";
    private const string NoValue = "(none)";

    // With more labels than this, the conditions count as the levels of one factor.
    private const int MaxFactors = 4;

    private static readonly StringComparer AnyCase = StringComparer.OrdinalIgnoreCase;

    private readonly Func<ResultRow, string>? _unitOf;

    /// <param name="by">
    /// The labels that define a condition. If empty, the label <c>condition</c> is used, or else all labels that differ.
    /// </param>
    /// <param name="isByParticipant">Whether a participant is the unit even if there is only one.</param>
    /// <exception cref="BadInputException">No run has such a label.</exception>
    public ConditionComparison(IReadOnlyList<ResultRow> rows, IReadOnlyList<string> by, bool isByParticipant = false)
    {
        var known = rows.SelectMany(row => row.Labels.Keys).Append(ScenarioLabel).Distinct(AnyCase).ToList();
        if (by.Except(known, AnyCase).FirstOrDefault() is { } unknown)
            throw new BadInputException($"--by {unknown}", $"no run has this label. {SpellingSuggester.Suggest(unknown, known)}");

        var differing = DifferingIn(rows);
        By =
        [
            .. by.Count > 0 ? by
            : differing.Contains(DefaultLabel, AnyCase) ? [DefaultLabel]
            : differing,
        ];

        // Runs without the label, such as a sweep's beside labelled ones, are told apart by what differs among them.
        var hasUnlabelled = by.Count == 0 && By is [DefaultLabel];
        var ownLabels = hasUnlabelled ? DifferingIn([.. rows.Where(row => row.Label(DefaultLabel) is null)]) : [];
        Conditions =
        [
            .. rows.GroupBy(row => (Name: NameOf(row), Levels: string.Join('\n', By.Select(label => ValueOf(row, label)))))
                .Select(group => new StudyCondition(group.Key.Name, [.. group])),
        ];
        (Unit, _unitOf) =
            isByParticipant || VariesWithinACondition(row => ValueOf(row, ParticipantLabel))
                ? (ParticipantLabel, row => ValueOf(row, ParticipantLabel))
            : VariesWithinACondition(row => $"{row.Seed}") ? ("seed", row => $"{row.Seed}")
            : ("run", (Func<ResultRow, string>?)null);

        List<string> DifferingIn(IReadOnlyList<ResultRow> runs) =>
            known.FindAll(label =>
                !AnyCase.Equals(label, ParticipantLabel) && runs.DistinctBy(row => ValueOf(row, label)).Skip(1).Any()
            );

        string NameOf(ResultRow row)
        {
            var name =
                hasUnlabelled && row.Label(DefaultLabel) is null
                    ? string.Join(
                        ", ",
                        ownLabels.Where(label => ValueOf(row, label) != NoValue).Select(label => $"{label} {ValueOf(row, label)}")
                    )
                : By is [var only] ? ValueOf(row, only)
                : DescribeLevels(row, By);
            return name == "" ? row.Scenario : name;
        }

        bool VariesWithinACondition(Func<ResultRow, string> unitOf) =>
            Conditions.Any(condition => condition.Rows.DistinctBy(unitOf).Skip(1).Any());
    }

    public ImmutableArray<string> By { get; }

    /// <summary>In the order in which they first appear. The others are compared with the first.</summary>
    public ImmutableArray<StudyCondition> Conditions { get; }

    /// <summary>The unit of observation: "participant", "seed" or "run".</summary>
    public string Unit { get; }

    /// <summary>The labels that define a condition, if every combination of their values is one; otherwise only "condition".</summary>
    public ImmutableArray<string> Factors => field.IsDefault ? field = AreCrossed() ? By : [DefaultLabel] : field;

    /// <summary>Whether the cars ended a run during the ride. How much of a ride is measured then depends on them.</summary>
    public bool HasRidesCutShort =>
        Conditions.Any(condition =>
            condition.Rows.Any(row => row["ride_cut_short"] > 0 || row.Shortfall == "the cars arrived first")
        );

    /// <summary>What makes the comparison doubtful, beyond the marks of its runs.</summary>
    public IEnumerable<string> Warnings()
    {
        foreach (var (name, rows) in Conditions)
        {
            if (
                rows.Select(row => row.SetUp).Where(setUp => setUp.Digest != "").DistinctBy(setUp => setUp.Digest).ToList()
                is not [var one, var other, ..]
            )
            {
                continue;
            }

            var difference =
                one.Settings == other.Settings
                    ? "their scenario files differ"
                    : $"one has {Describe(one.Settings)}, and another {Describe(other.Settings)}";
            yield return $"the runs of {name} are pooled, but were not set up alike: {difference}. If that is a factor, give it a --label.";
        }

        if (HasRidesCutShort && Conditions.Length > 1)
            yield return "the cars ended some runs during the ride, so the wheelchair's own figures are not compared. Give it a goal, and a run waits for it.";

        static string Describe(string settings) => settings == "" ? "no --set" : $"--set {settings}";
    }

    /// <summary>How many runs each condition has, in words.</summary>
    public string Describe() =>
        Conditions is [{ Rows: [_] }]
            ? "one run"
            : string.Join(By.Length > 1 ? "; " : ", ", Conditions.Select(each => $"{each.Rows.Length:N0} of {TitleOf(each)}"));

    /// <summary>Its name for a legend, where a bare number would say nothing.</summary>
    public string TitleOf(StudyCondition condition) =>
        By is [var label] && label != DefaultLabel ? DescribeLevels(condition.Rows[0], By) : condition.Name;

    /// <summary>A condition's level of each of the <see cref="Factors"/>.</summary>
    public ImmutableArray<string> LevelsOf(StudyCondition condition) =>
        Factors == By && By is not [_] ? [.. By.Select(label => ValueOf(condition.Rows[0], label))] : [condition.Name];

    /// <summary>The main effects, interactions and trends of the factors on a metric.</summary>
    public ImmutableArray<FTest> Effects(string key) =>
        IsComparable(key)
            ? FactorialAnova.Of(
                Factors,
                [
                    .. from condition in Conditions
                    from unit in Observations(condition, key)
                    select new Observation(
                        _unitOf is null ? $"{condition.Name} {unit.Key}" : unit.Key,
                        LevelsOf(condition),
                        unit.Value
                    ),
                ]
            )
            : [];

    /// <summary>Names the conditions that have no such figure, and so are missing from its effects; null if there are none.</summary>
    public string? GapsIn(string key) =>
        Conditions.Where(condition => condition.Rows.All(row => row[key] is null)).Select(TitleOf).ToList() is [_, ..] empty
            ? $"without {string.Join("; ", empty)}"
            : null;

    /// <summary>By unit, the mean of its runs that have the figure.</summary>
    public Dictionary<string, double> Observations(StudyCondition condition, string key) =>
        condition
            .Rows.Index()
            .Where(each => each.Item[key] is not null)
            .GroupBy(each => _unitOf?.Invoke(each.Item) ?? $"{each.Index}", each => each.Item.Figures[key])
            .ToDictionary(unit => unit.Key, unit => unit.Average());

    public MeanEstimate? Mean(StudyCondition condition, string key) => MeanEstimate.Of(Observations(condition, key).Values);

    /// <summary>Whether at least two of its units are also in the first condition. Only those then count for a difference.</summary>
    public bool IsPaired(StudyCondition condition) =>
        _unitOf is not null && condition.Rows.Select(_unitOf).Intersect(Conditions[0].Rows.Select(_unitOf)).Skip(1).Any();

    /// <summary>The condition's mean minus the first condition's.</summary>
    public MeanEstimate? Difference(StudyCondition condition, string key)
    {
        if (!IsComparable(key))
            return null;

        var first = Observations(Conditions[0], key);
        var other = Observations(condition, key);
        return IsPaired(condition)
            ? MeanEstimate.Of([.. other.Where(unit => first.ContainsKey(unit.Key)).Select(unit => unit.Value - first[unit.Key])])
            : MeanEstimate.Between(first.Values, other.Values);
    }

    internal static string ValueOf(ResultRow row, string label) =>
        row.Label(label) ?? (AnyCase.Equals(label, ScenarioLabel) ? row.Scenario : NoValue);

    /// <summary>A run's levels in words. One that is not a word gets the end of its label before it, as in "count 3, impassive".</summary>
    internal static string DescribeLevels(ResultRow row, IEnumerable<string> labels) =>
        string.Join(
            ", ",
            labels.Select(label =>
                ValueOf(row, label) is var level && level is [var first, ..] && char.IsLetter(first)
                    ? level
                    : $"{label.Split('.')[^1]} {level}"
            )
        );

    internal bool IsComparable(string key) =>
        !(HasRidesCutShort && Metric.All.Any(metric => metric.Key == key && metric.IsOfRide));

    private bool AreCrossed() =>
        By.Length is > 0 and <= MaxFactors
        && By.Aggregate(1.0, (cells, label) =>
            cells * Conditions.DistinctBy(condition => ValueOf(condition.Rows[0], label)).Count()
        ) == Conditions.Length;
}
