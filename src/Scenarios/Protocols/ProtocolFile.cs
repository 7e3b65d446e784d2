using System.Net;
using SwarmActors.Scenarios.Files;
using SwarmActors.Scenarios.Yaml;

namespace SwarmActors.Scenarios.Protocols;

/// <summary>A protocol file that has been read. The scenarios that it names have not been opened.</summary>
/// <param name="Digest">Comments, the order of keys and where the markers go do not change it.</param>
public sealed record ProtocolFile(string Path, string Text, StudyProtocol Protocol, string Digest)
{
    private const int MaxPasses = 100;

    // Trials add to the seed, which must not overflow.
    private const long MaxSeed = 1_000_000_000_000;

    /// <summary>The text that <c>swarm study new</c> starts from.</summary>
    public static string Template => BuiltInScenarios.ReadResource("protocols/pilot")!;

    /// <exception cref="BadInputException">With every problem that was found.</exception>
    public static ProtocolFile Open(string path)
    {
        var problems = new Problems();
        return
            TextFile.Read(path, new SourceLocation(path), problems) is { } text
            && YamlParser.ParseFile(text, path, problems) is { } root
            && new Setting(root, Path: "", problems).Group(Read) is { } protocol
            && problems.Errors == 0
            ? new ProtocolFile(path, text, protocol, RunSetUp.DigestOf(((MapNode)root).Without("markers")))
            : throw new BadInputException(problems.InOrder());
    }

    /// <summary>A file beside the protocol if there is one of that name, and else a built-in.</summary>
    /// <exception cref="BadInputException">There is neither.</exception>
    public ScenarioSource OpenScenario(string name)
    {
        var file = InputFile.PathIn(System.IO.Path.GetDirectoryName(Path) ?? "", name);
        return !File.Exists(file) && BuiltInScenarios.Find(name) is { } builtIn ? builtIn : ScenarioSource.Open(file);
    }

    internal static StudyProtocol Read(YamlSection file)
    {
        var errors = file.Whole.Problems.Errors;
        var name = new ProtocolNames().Text(file.Required("name", "pilot"));
        var common = FactorReader.ReadChoice(file);
        var factors = FactorReader.ReadFactors(file);
        var conditions = FactorReader.Cross(factors, common);
        var practice = FactorReader.ReadPractice(file["practice"], common);
        if (file.Whole.Problems.Errors == errors)
            CheckConditions(file, conditions, practice);

        var (blocks, blockFactor) = ReadBlocks(file["blocks"], factors);
        return new StudyProtocol(
            name,
            file["seed"]?.WholeNumber(0, MaxSeed) ?? 1,
            factors,
            conditions,
            blocks,
            blockFactor,
            (int)(file["repeats"]?.WholeNumber(1, MaxPasses) ?? 1),
            practice,
            file["breaks"]?.Group(ReadBreaks),
            QuestionnaireReader.Read(file),
            [.. (file["measures"]?.Items() ?? []).Select(item => item.Text()).OfType<string>().Distinct()],
            file["validity"]?.Group(ReadValidity) ?? ValidityLimits.Usual,
            file["markers"]?.Group(ReadMarkers) ?? new MarkerTargets([], UsesLsl: false)
        );
    }

    private static void CheckConditions(
        YamlSection file,
        ImmutableArray<ProtocolCondition> conditions,
        ImmutableArray<ProtocolCondition> practice
    )
    {
        var at = (file["conditions"] ?? file["factors"] ?? file.Whole).At;
        if (conditions.Concat(practice).FirstOrDefault(condition => condition.Choice.Scenario is null) is { } empty)
        {
            file.Whole.Problems.Error(
                at,
                $"{empty.Name} has no scenario. Give it one, or give the protocol one for all, such as scenario: head-on"
            );
        }

        if (conditions.CountBy(condition => condition.Name).FirstOrDefault(name => name.Value > 1).Key is { } twice)
            file.Whole.Problems.Error(at, $"two conditions would be called {twice}. Take the slashes out of the levels' names.");
    }

    private static (int Count, ProtocolFactor? Factor) ReadBlocks(Setting? setting, ImmutableArray<ProtocolFactor> factors)
    {
        if (setting?.Text() is not { } name)
            return (1, null);
        if (NumberParser.Parse(name) is not null)
            return ((int)(setting.WholeNumber(1, MaxPasses) ?? 1), null);

        var within = factors.RemoveAll(factor => factor.IsBetween);
        var blocked = within.FirstOrDefault(factor => factor.Name == name);
        if (blocked is null)
        {
            setting.Error(
                $"is \"{name}\", but must be a number, or a factor within participants. {SpellingSuggester.Suggest(name, within.Select(factor => factor.Name))}"
            );
        }

        return (1, blocked);
    }

    private static BreakRule ReadBreaks(YamlSection section) =>
        new(section.Required("seconds", "120")?.Number(InputLimits.Time) ?? 0, (int?)section["every"]?.WholeNumber(1, 10_000));

    private static ValidityLimits ReadValidity(YamlSection section) =>
        new(
            section["tracking_gap"]?.Number(InputLimits.Duration) ?? ValidityLimits.Usual.TrackingGap,
            section["encounter_error"]?.Number(InputLimits.Duration) ?? ValidityLimits.Usual.EncounterError,
            section["guard_share"]?.Number(new Interval(0, 1)) ?? ValidityLimits.Usual.GuardShare,
            section["exclude"]?.Flag() ?? false
        );

    private static MarkerTargets ReadMarkers(YamlSection section) =>
        new([.. (section["udp"]?.OneOrMore() ?? []).Select(ReadAddress).OfType<IPEndPoint>()], section["lsl"]?.Flag() ?? false);

    private static IPEndPoint? ReadAddress(Setting setting)
    {
        if (setting.Text() is not { } text)
            return null;
        if (
            IPEndPoint.TryParse(text.Replace("localhost", "127.0.0.1", StringComparison.OrdinalIgnoreCase), out var address)
            && address.Port != 0
        )
        {
            return address;
        }

        setting.Error($"is \"{text}\", but must be an IP address and a port, such as \"127.0.0.1:5005\".");
        return null;
    }
}
