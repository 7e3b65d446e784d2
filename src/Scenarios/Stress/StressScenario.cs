using SwarmActors.Core.Behaviours;
using SwarmActors.Core.Setup;
using SwarmActors.Scenarios.Drives;
using SwarmActors.Scenarios.Files;
using SwarmActors.Scenarios.Yaml;

namespace SwarmActors.Scenarios.Stress;

/// <summary>A scenario that a stress test has drawn. It is kept as a document, so that it can be cut down and saved as it ran.</summary>
public sealed class StressScenario
{
    /// <summary>Seconds within which the faults and the rider's chase are over.</summary>
    public const double Seconds = 30;

    private const double ChaseSeconds = 25;
    private const int LeastFaults = 4;
    private const int MostFaults = 16;

    // Without one of these, the run would leave the bounds of the promise, or be another run altogether.
    private static readonly string[] RequiredKeys =
    [
        "name",
        "seed",
        "duration",
        "until",
        "bounds",
        "disable",
        "guard",
        "kind",
        "at",
        "for",
        "target",
        "probability",
        "chase",
        "radius",
        "motors",
        "calibration",
    ];

    private readonly MapNode _root;
    private readonly IRunDriveReader? _runs;

    private StressScenario(MapNode root, IRunDriveReader? runs)
    {
        _root = root;
        _runs = runs;
    }

    public string Text => YamlWriter.Write(_root);

    /// <param name="given">The scenario to try; null to draw one.</param>
    /// <param name="overrides">Applied to the world and again to the whole, so that they may also replace the faults.</param>
    /// <param name="duration">Seconds that the run may last.</param>
    /// <exception cref="BadInputException">The scenario or an override is bad.</exception>
    public static StressScenario Draw(
        long seed,
        ScenarioSource? given,
        IReadOnlyList<string> overrides,
        BehaviourCatalogue behaviours,
        double duration
    )
    {
        var source = given ?? new ScenarioSource("stress.yaml", new RandomWorld(seed, ChaseSeconds).Write());
        string[] settings = [$"seed={seed}", FormattableString.Invariant($"duration={duration}"), "until=duration", .. overrides];
        var world = source
            .Load(
                [.. settings.Where(setting => !setting.StartsWith("faults", StringComparison.Ordinal)), "faults=[]"],
                behaviours
            )
            .Scenario;
        var faults = new RandomFaults(world, seed).Write(
            new RoundedRandom(seed, stream: 2).Count(LeastFaults, MostFaults),
            Math.Min(Seconds, world.Duration)
        );

        var problems = new Problems();
        return source.Parse([$"faults={faults}", .. settings], problems) is MapNode root && problems.Errors == 0
            ? new StressScenario((MapNode)WithFullPaths(root, source.Folder), source.Runs)
            : throw new BadInputException(problems.InOrder());
    }

    /// <exception cref="BadInputException">It has been cut down to something that makes no sense.</exception>
    public Scenario Load(BehaviourCatalogue behaviours) =>
        new ScenarioSource("stress.yaml", Text) { Runs = _runs }
            .Load(behaviours: behaviours)
            .Scenario;

    public StressScenario Lasting(double seconds) =>
        new(
            (MapNode)SettingOverrides.Apply(_root, FormattableString.Invariant($"duration={seconds}"), default, new Problems()),
            _runs
        );

    /// <summary>Each has one thing fewer: first whole faults and bodies, then single settings.</summary>
    public IEnumerable<StressScenario> Reductions() =>
        Enumerable
            .Range(1, 3)
            .SelectMany(depth => Without(_root, depth))
            .Select(root => new StressScenario((MapNode)root, _runs));

    private static IEnumerable<YamlNode> Without(YamlNode node, int depth) =>
        node switch
        {
            MapNode map => map
                .Entries.Reverse()
                .Where(entry => !RequiredKeys.Any(entry.Is))
                .SelectMany(entry =>
                    depth == 1
                        ? [map with { Entries = map.Entries.Remove(entry) }]
                        : Without(entry.Value, depth - 1)
                            .Select(value => map with { Entries = map.Entries.Replace(entry, entry with { Value = value }) })
                ),
            ListNode { Items: [MapNode, ..] } list => list
                .Items.Index()
                .SelectMany(item =>
                    depth == 1
                        ? [list with { Items = list.Items.RemoveAt(item.Index) }]
                        : Without(item.Item, depth - 1)
                            .Select(value => list with { Items = list.Items.SetItem(item.Index, value) })
                ),
            _ => [],
        };

    /// <summary>The document with full paths to the files that it names, since it may be saved anywhere.</summary>
    private static YamlNode WithFullPaths(YamlNode node, string folder) =>
        node switch
        {
            ListNode list => list with { Items = [.. list.Items.Select(item => WithFullPaths(item, folder))] },
            MapNode map => map with
            {
                Entries =
                [
                    .. map.Entries.Select(entry =>
                        entry.Is("labels")
                            ? entry
                            : entry with
                            {
                                Value = (entry.Key.ToLowerInvariant(), entry.Value)
                                    is ("map" or "drive" or "file", ScalarNode { IsNull: false } file)
                                    ? file with
                                    {
                                        Text = Path.GetFullPath(InputFile.PathIn(folder, file.Text)),
                                    }
                                    : WithFullPaths(entry.Value, folder),
                            }
                    ),
                ],
            },
            _ => node,
        };
}
