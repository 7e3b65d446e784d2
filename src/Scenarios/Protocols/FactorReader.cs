using SwarmActors.Scenarios.Yaml;

namespace SwarmActors.Scenarios.Protocols;

/// <summary>Reads a protocol's <c>factors</c> or <c>conditions</c>, and its <c>practice</c>.</summary>
internal static class FactorReader
{
    private const int MaxFactors = 4;
    private const int MaxConditions = 64;

    // The columns of a study's tables that are neither factors nor metrics.
    private static readonly string[] Columns =
    [
        "participant",
        "trial",
        "condition",
        "block",
        "repeat",
        "practice",
        "scenario",
        "seed",
        "attempt",
        "version",
        "included",
        "exclusion",
        "doubts",
        "notes",
        "started_at",
        "outcome",
        "digest",
        "file",
        "filename",
        "acq_time",
    ];

    public static ImmutableArray<ProtocolFactor> ReadFactors(YamlSection protocol)
    {
        var listed = protocol["conditions"];
        var crossed = protocol["factors"];
        var names = new ProtocolNames(Columns);
        List<ProtocolFactor> factors = [];
        crossed?.AtMost(MaxFactors)?.ReadEach(section => factors.Add(ReadFactor(section, names)));
        if (listed is not null)
        {
            crossed?.Error("does not go with conditions, which are the levels of one factor. Keep one of them.");
            factors = [new ProtocolFactor(StudyProtocol.ConditionFactor, IsBetween: false, ReadLevels(listed, varied: null))];
        }

        if (factors is [] or [{ Levels: [] }])
        {
            protocol.Whole.Problems.Error(
                (listed ?? crossed ?? protocol.Whole).At,
                "the protocol has no conditions. Add some, such as conditions: [{name: a, scenario: head-on}]"
            );
        }

        if (factors.Aggregate(1L, (count, factor) => count * factor.Levels.Length) is > MaxConditions and var count)
        {
            crossed?.Error($"give {count} conditions, and a study may have {MaxConditions}. Remove some levels.");
            return [];
        }

        return [.. factors];
    }

    /// <param name="common">What the protocol gives for all of them.</param>
    public static ImmutableArray<ProtocolCondition> Cross(ImmutableArray<ProtocolFactor> factors, ScenarioChoice common) =>
        factors.Aggregate<ProtocolFactor, ImmutableArray<ProtocolCondition>>([new("", [], common)], (conditions, factor) =>
            [
                .. from condition in conditions
                from level in factor.Levels
                let part = factor.Name == StudyProtocol.ConditionFactor || level.Name.Take(1).Any(char.IsLetter)
                    ? level.Name
                    : $"{factor.Name} {level.Name}"
                select new ProtocolCondition(
                    condition.Levels.IsEmpty ? part : $"{condition.Name}/{part}",
                    condition.Levels.Add(level.Name),
                    condition.Choice.Then(level.Choice)
                ),
            ]
        );

    public static ImmutableArray<ProtocolCondition> ReadPractice(Setting? list, ScenarioChoice common)
    {
        List<ProtocolCondition> trials = [];
        list?.AtMost(MaxConditions)
            ?.ReadEach(section =>
                trials.Add(
                    new ProtocolCondition(
                        new ProtocolNames().Text(section["name"]) is [_, ..] name ? name : "practice",
                        [],
                        common.Then(ReadChoice(section))
                    )
                )
            );
        return [.. trials];
    }

    public static ScenarioChoice ReadChoice(YamlSection section)
    {
        List<string> settings = [];
        section["set"]
            ?.Read(set =>
            {
                settings.AddRange(set.OwnKeys().Select(entry => $"{entry.Key}={YamlWriter.Flow(entry.Value)}"));
                set.IgnoreTheRest();
                foreach (var entry in set.OwnKeys().Where(entry => entry.Is("seed")))
                    set[entry.Key]?.Error("is chosen by the plan. Give the protocol a seed of its own.");
            });
        return new ScenarioChoice(section["scenario"]?.Text(), [.. settings]);
    }

    private static ProtocolFactor ReadFactor(YamlSection section, ProtocolNames names)
    {
        var name = names.Identifier(section.Required("name", "density"));
        var list = section.Required("levels", "[{name: sparse}, {name: dense}]");
        var levels = ReadLevels(list, section["vary"]?.Text());
        if (levels.Length < 2)
            list?.Error("needs at least two levels.");
        return new ProtocolFactor(name, section["between"]?.Flag() ?? false, levels);
    }

    /// <param name="varied">The setting of which a level may be a bare value.</param>
    private static ImmutableArray<FactorLevel> ReadLevels(Setting? list, string? varied)
    {
        var names = new ProtocolNames();
        return [.. (list?.AtMost(MaxConditions)?.Items() ?? []).Select(ReadLevel).OfType<FactorLevel>()];

        FactorLevel? ReadLevel(Setting item) =>
            item.Node is ScalarNode && names.Text(item) is var name
                ? new FactorLevel(
                    name,
                    new ScenarioChoice(Scenario: null, varied is null ? [] : [$"{varied}={YamlWriter.Flow(item.Node)}"])
                )
                : item.Group(section => new FactorLevel(names.Text(section.Required("name", "sparse")), ReadChoice(section)));
    }
}
