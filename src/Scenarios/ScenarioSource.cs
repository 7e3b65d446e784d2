using SwarmActors.Core.Behaviours;
using SwarmActors.Core.Scripts;
using SwarmActors.Core.Setup;
using SwarmActors.Scenarios.Drives;
using SwarmActors.Scenarios.Files;
using SwarmActors.Scenarios.Reading;
using SwarmActors.Scenarios.Writing;
using SwarmActors.Scenarios.Yaml;

namespace SwarmActors.Scenarios;

/// <summary>The text of a scenario, before it is parsed and checked.</summary>
/// <param name="File">How messages name it. Paths in the text are relative to its folder.</param>
public sealed record ScenarioSource(string File, string Text)
{
    private static readonly string[] Extensions = [".yaml", ".yml", ".json"];

    /// <summary>Reads a drive from a run file; null if drives may not name run files.</summary>
    public IRunDriveReader? Runs { get; init; }

    internal string Folder => Path.GetDirectoryName(File) ?? "";

    internal string DefaultName => Path.GetFileNameWithoutExtension(File);

    /// <summary>The file of that name if there is one, else the built-in.</summary>
    /// <exception cref="BadInputException">There is neither.</exception>
    public static ScenarioSource Open(string fileOrBuiltIn)
    {
        if (!System.IO.File.Exists(fileOrBuiltIn) && BuiltInScenarios.Find(fileOrBuiltIn) is { } builtIn)
            return builtIn;

        if (!Path.Exists(fileOrBuiltIn))
        {
            var known = Extensions.Select(extension => fileOrBuiltIn + extension).Where(System.IO.File.Exists).ToList();
            var remedy =
                known is [var file, ..] ? $"Did you mean {file}?"
                : Path.HasExtension(fileOrBuiltIn) ? "Check the path, or see `swarm scenarios`."
                : SpellingSuggester.Suggest(Path.GetFileName(fileOrBuiltIn), BuiltInScenarios.AllNames);
            throw new BadInputException(fileOrBuiltIn, $"there is no such file or built-in scenario. {remedy}");
        }

        var problems = new Problems();
        return TextFile.Read(fileOrBuiltIn, new SourceLocation(fileOrBuiltIn), problems) is { } text
            ? new ScenarioSource(fileOrBuiltIn, text)
            : throw new BadInputException(problems.InOrder());
    }

    /// <summary>The override that gives a run a label. Its text stays text, whatever it looks like.</summary>
    /// <exception cref="BadInputException">It is not NAME=TEXT.</exception>
    public static string Labelling(string label) =>
        label.Split('=', 2) is [{ Length: > 0 } name, var text] && name.AsSpan().IndexOfAny(".[]") < 0
            ? $"labels.{name}={YamlWriter.Quoted(text)}"
            : throw new BadInputException(
                $"--label {label}",
                "this is not NAME=TEXT, with no dot or bracket in the name. Write, for example, --label participant=P07"
            );

    /// <summary>The text as a run's file keeps it, with a comment for each option that changed it.</summary>
    public string TextWith(IEnumerable<string> overrides, string? seed) =>
        Text
        + string.Concat(
            overrides
                .Select(change => $"--set {change}")
                .Concat(seed is null ? [] : [$"--seed {seed}"])
                .Select(option => $"\n# {option.ReplaceLineEndings(" ")}")
        );

    /// <param name="overrides">Assignments such as <c>defaults.speed=0.8</c>, applied in order.</param>
    /// <exception cref="BadInputException">With every problem that was found.</exception>
    public LoadedScenario Load(IEnumerable<string>? overrides = null, BehaviourCatalogue? behaviours = null, string? seed = null)
    {
        var problems = new Problems();
        Scenario? scenario = null;
        MapSetting? map = null;
        BehaviourSpec? usual = null;
        if (Parse(overrides ?? [], problems) is { } root)
        {
            root = seed is null ? root : SettingOverrides.Apply(root, $"seed={seed}", new($"--seed {seed}"), problems);
            scenario = new Setting(root, Path: "", problems).Group(section =>
                ScenarioReader.Read(section, this, behaviours ?? BehaviourCatalogue.BuiltIn, out usual)
            );
            map = scenario?.Map is null ? null : new MapSetting(((MapNode)root)["map"]!, Folder);
        }

        return scenario is not null && usual is not null && problems.Errors == 0
            ? new LoadedScenario(scenario, problems.InOrder())
            {
                Files = [.. problems.Files],
                Map = map,
                Behaviour = usual,
            }
            : throw new BadInputException(problems.InOrder());
    }

    internal YamlNode? Parse(IEnumerable<string> overrides, Problems problems) =>
        YamlParser.ParseFile(Text, File, problems) is { } root
            ? overrides.Aggregate(root, (node, assignment) =>
                SettingOverrides.Apply(node, assignment, new($"--set {assignment}"), problems)
            )
            : null;
}

/// <summary>A scenario that has been read and checked, with its warnings.</summary>
public sealed record LoadedScenario(Scenario Scenario, ImmutableArray<Problem> Warnings)
{
    /// <summary>The maps and drives that it names.</summary>
    public ImmutableArray<string> Files { get; init; } = [];

    public MapSetting? Map { get; init; }

    /// <summary>The behaviour under the scenario's <c>defaults</c>.</summary>
    public required BehaviourSpec Behaviour { get; init; }

    /// <summary>How far the wheelchair will stray from its recorded drive; null if it has none.</summary>
    public DriveDeviation? DriveDeviation { get; } =
        Scenario.Wheelchair is { Script.Drive.IsEmpty: false } chair && !Scenario.IsReal(Scenario.Cars.Length)
            ? Ride.LargestDeviation(chair, Scenario.Rate, Scenario.Duration)
            : null;
}
