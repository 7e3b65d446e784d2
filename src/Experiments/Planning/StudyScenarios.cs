using System.Security.Cryptography;
using SwarmActors.Core.Behaviours;
using SwarmActors.Recording.Journal;
using SwarmActors.Scenarios;
using SwarmActors.Scenarios.Files;
using SwarmActors.Scenarios.Labs;
using SwarmActors.Scenarios.Protocols;
using SwarmActors.Studies.Drives;
using SwarmActors.Trials;
using SwarmActors.Trials.Labs;

namespace SwarmActors.Experiments.Planning;

/// <summary>Turns a protocol's trials into scenarios. It reads each file once, so that an edit during a session changes nothing.</summary>
/// <param name="lab">Null for a simulation, in which a simulated rider stands in for the participant.</param>
internal sealed class StudyScenarios(ProtocolFile file, BehaviourCatalogue behaviours, LabFile? lab)
{
    private readonly Dictionary<string, ScenarioSource> _sources = [];

    public StudyProtocol Protocol => file.Protocol;

    public LabFile? Lab => lab;

    public BehaviourCatalogue Behaviours => behaviours;

    /// <summary>Loads every trial that these participants have, so that none fails in the middle of a session.</summary>
    /// <returns>The warnings, each once.</returns>
    /// <exception cref="BadInputException">One cannot be run.</exception>
    public ImmutableArray<Problem> Check(IEnumerable<Participant> participants)
    {
        var plan = new StudyPlan(Protocol);
        var trials = participants
            .Take(plan.Cycle)
            .SelectMany(who => plan.TrialsOf(who), (who, trial) => (Who: who, Trial: trial));
        return
        [
            .. trials
                .DistinctBy(each => (each.Trial.Condition, each.Trial.Seed))
                .SelectMany(each => Load(each.Who, each.Trial).Warnings)
                .Distinct(),
        ];
    }

    /// <summary>A digest of the protocol, and one of each scenario with the files that it names, by what a message calls them.</summary>
    /// <exception cref="BadInputException">A scenario cannot be read.</exception>
    public ImmutableSortedDictionary<string, string> Digests()
    {
        var digests = ImmutableSortedDictionary<string, string>
            .Empty.WithComparers(StringComparer.Ordinal)
            .Add("the protocol", file.Digest);
        foreach (var conditions in Protocol.Conditions.Concat(Protocol.Practice).GroupBy(condition => condition.Choice.Scenario))
        {
            var files = conditions.SelectMany(each =>
                InContextOf(each, () => SourceOf(each).Load(each.Choice.Settings, behaviours, $"{Protocol.Seed}").Files)
            );
            var hashes = files
                .Distinct()
                .Select(path => "-" + Convert.ToHexStringLower(SHA256.HashData(File.ReadAllBytes(path)))[..8]);
            digests = digests.Add(
                $"the scenario {conditions.Key}",
                RunSetUp.Of(SourceOf(conditions.First()).Text, []).Digest + string.Concat(hashes)
            );
        }

        return digests;
    }

    /// <param name="isRealTime">It is always so in a lab.</param>
    public TrialPlan PlanOf(Participant who, TrialStep trial, string? path, bool isRealTime)
    {
        var (loaded, source, inLab, _) = Load(who, trial);
        var now = TimeProvider.System.GetLocalNow();
        var start = new RunStarted(
            RunFormat.Version,
            ToolVersion.Text,
            now,
            isRealTime || lab is not null,
            loaded.Scenario,
            source,
            loaded.DriveDeviation
        );
        return new TrialPlan(start, behaviours, path, inLab)
        {
            DashboardPermissions = new(behaviours)
            {
                Map = loaded.Map,
                AllowsTrialControl = true,
                AllowsFaults = false,
            },
        };
    }

    private (LoadedScenario Loaded, string Source, LoadedLab? Lab, ImmutableArray<Problem> Warnings) Load(
        Participant who,
        TrialStep trial
    ) => InContextOf(trial.Condition, () =>
        {
            var source = SourceOf(trial.Condition);
            var seed = $"{trial.Seed}";
            var overrides = trial.Condition.Choice.Settings.AddRange(LabelsOf(who, trial).Select(ScenarioSource.Labelling));
            var loaded = source.Load(overrides, behaviours, seed);
            if (lab is null)
            {
                overrides = overrides.AddRange(
                    SimulatedRider.SettingsFor(loaded.Scenario, Protocol.Seed, who.Number, trial.Number)
                );
                loaded = source.Load(overrides, behaviours, seed);
                return (loaded, source.TextWith(overrides, seed), (LoadedLab?)null, loaded.Warnings);
            }

            if (!loaded.Scenario.Faults.IsEmpty)
            {
                throw new BadInputException(
                    source.File,
                    "it has faults, and a study injects none into real hardware. Add set: {faults: []}"
                );
            }

            var inLab = LabLoader.Adapt(lab, loaded.Scenario);
            return (loaded, source.TextWith(overrides, seed) + lab.AsComment(), inLab, loaded.Warnings.AddRange(inLab.Warnings));
        });

    private IEnumerable<string> LabelsOf(Participant who, TrialStep trial) =>
        [
            $"study={Protocol.Name}",
            $"participant={who.Id}",
            $"trial={trial.Number}",
            $"condition={trial.Condition.Name}",
            .. Protocol
                .NamedFactors.Where(_ => !trial.IsPractice)
                .Select(factor => $"{factor.Item.Name}={trial.Condition.Levels[factor.Index]}"),
        ];

    private ScenarioSource SourceOf(ProtocolCondition condition)
    {
        var name = condition.Choice.Scenario!;
        return _sources.TryGetValue(name, out var source)
            ? source
            : _sources[name] = file.OpenScenario(name) with { Runs = new RunDriveReader() };
    }

    private T InContextOf<T>(ProtocolCondition condition, Func<T> load)
    {
        try
        {
            return load();
        }
        catch (BadInputException bad)
        {
            throw new BadInputException(
                bad.Problems.Insert(
                    0,
                    new Problem(new SourceLocation(file.Path), $"{condition.Name} cannot be run, for these reasons:")
                )
            );
        }
    }
}
