using System.CommandLine;
using System.Text.Json.Nodes;
using SwarmActors.Cli.Output;
using SwarmActors.Cli.Studies;
using SwarmActors.Core.Behaviours;
using SwarmActors.Core.Setup;
using SwarmActors.Scenarios;
using SwarmActors.Scenarios.Files;
using SwarmActors.Studies.Scoring;
using SwarmActors.Studies.Sweeps;
using SwarmActors.Studies.Tuning;
using SwarmActors.Trials.Files;

namespace SwarmActors.Cli.Commands;

internal sealed class TuneCommand : Subcommand
{
    private const string BehaviourKey = "defaults.behaviour";

    private readonly ScenarioOptions _scenario = new(isOptional: true);
    private readonly TrackFileOptions _trackFormat = new();
    private readonly BatchOptions _batch = new(keepsResults: true);

    private readonly Option<string[]> _tracks = new("--tracks")
    {
        Description = "Instead of a scenario: tune for likeness to these recorded people.",
        HelpName = "FILE...",
        AllowMultipleArgumentsPerToken = true,
    };

    private readonly Option<string> _behaviour = new("--behaviour")
    {
        Description = "The behaviour to tune. Default: that of the scenario's defaults",
        HelpName = "NAME",
    };

    private readonly Option<string[]> _params = new("--param")
    {
        Description =
            "A parameter to search, such as space or space=0.1..0.5. May be repeated. Default: those that affect how a car drives, from half to twice their value",
        HelpName = "KEY[=LOW..HIGH]",
    };

    private readonly Option<string> _weights = new("--weights")
    {
        Description = "The weight of each aim. Default: time=1,clearance=1,smoothness=1",
        HelpName = "AIM=WEIGHT,...",
    };
    private readonly Option<string> _seeds = new("--seeds")
    {
        Description = "The seeds that each try runs. Default: 1..4",
        HelpName = "A..B",
    };
    private readonly Option<double?> _tries = Number(
        "--tries",
        "N",
        "How many settings to try. Default: 60",
        2,
        100_000,
        isWhole: true
    );
    private readonly Option<string> _out = new("--out")
    {
        Description = "Where to write the tuned settings, as YAML. Default: standard output",
        HelpName = "FILE.yaml",
    };

    public TuneCommand(Terminal terminal)
        : base(
            "tune",
            "Search a behaviour's parameters for time, clearance and smoothness, or for likeness to people.",
            terminal
        ) =>
        Takes([
            .. _scenario.Unseeded,
            _tracks,
            .. _trackFormat.Symbols,
            _behaviour,
            _params,
            _weights,
            _seeds,
            _tries,
            _batch.Cluster,
            _out,
            Force,
            Json,
        ]);

    protected override async Task<int> ExecuteAsync(ParseResult args, CancellationToken stop)
    {
        var path = args.GetValue(_out);
        var tries = (int)(args.GetValue(_tries) ?? 60);
        var hasTracks = IsGiven(args, _tracks);
        if (hasTracks == _scenario.IsGiven(args))
        {
            throw new BadInputException(
                "swarm tune",
                "give either a scenario, such as crossing-flow, or --tracks with files of recorded people."
            );
        }

        if (Array.Find(hasTracks ? [_weights, _seeds] : _trackFormat.Symbols, symbol => IsGiven(args, symbol)) is { } unused)
        {
            throw new BadInputException(
                "swarm tune",
                $"{unused.Name} is for tuning on {(hasTracks ? "a scenario" : "--tracks")}. Leave it out."
            );
        }

        await using var batch = await _batch.StartAsync(args, _scenario.Plugins, Terminal);
        var runner = batch.Runner;
        var (objective, start, parameters, inputs) = hasTracks ? LikenessProblem(args, runner) : ComfortProblem(args, runner);
        if (path is not null)
            OutputFile.CheckFree(path, args.GetValue(Force), [.. inputs, .. _scenario.Plugins.FilesIn(args)]);

        await batch.AwaitWorkersAsync(stop);
        var search = new CrossEntropySearch(parameters) { AtOnce = runner.Pool is null ? 1 : tries };
        var evaluations = new List<Task<ObjectiveResult>>();
        var searching = search.RunAsync(
            async values =>
            {
                var evaluation = objective.EvaluateAsync(
                    [.. parameters.Zip(values, (tunedParameter, value) => $"{tunedParameter.Key}={value:R}")],
                    stop
                );
                evaluations.Add(evaluation);
                return (await evaluation).Cost;
            },
            tries
        );
        await batch.WhileAsync(
            searching,
            "tries",
            () => search.Tries,
            tries,
            () => search.Tries == 0 ? "" : $", least cost {search.Best.Cost:0.000}"
        );
        List<ObjectiveResult> results = [.. await Task.WhenAll(evaluations.Take(search.Tries))];

        // After Ctrl-C, the best result so far is still reported.
        if (!searching.IsCanceled || results is [])
            await searching;
        var tuned = start with
        {
            Numbers = start
                .Numbers.ToImmutableSortedDictionary(StringComparer.Ordinal)
                .SetItems(
                    parameters.Zip(search.Best.Values, (tunedParameter, value) => KeyValuePair.Create(tunedParameter.Key, value))
                ),
        };
        WriteResult(args, tuned, results, results[search.BestTry]);
        if (searching.IsCanceled)
            return ExitStatus.Failed;

        batch.Complete();
        return ExitStatus.Done;
    }

    private ImmutableArray<TunedParameter> ParametersOf(ParseResult args, BatchRunner runner, BehaviourSpec start) =>
        TuningOptions.Read(args.GetValue(_params) ?? [], runner.Behaviours.Find(start.Model)!, start);

    private TuningProblem LikenessProblem(ParseResult args, BatchRunner runner)
    {
        var (clips, files) = _trackFormat.Read(args, args.GetRequiredValue(_tracks), Terminal);
        BehaviourSpec BehaviourWith(string[] settings) =>
            BehaviourSource.Read(args.GetValue(_behaviour), [.. _scenario.SettingsIn(args), .. settings], runner.Behaviours);
        var start = BehaviourWith([]);
        return new(
            new LikenessObjective(runner, BehaviourWith, [.. clips.Select(clip => new PedestrianScorer(clip.Walkers))]),
            start,
            ParametersOf(args, runner, start),
            files
        );
    }

    private TuningProblem ComfortProblem(ParseResult args, BatchRunner runner)
    {
        var (source, overrides) = _scenario.Open(args, Terminal);
        overrides = args.GetValue(_behaviour) is { } name ? [$"{BehaviourKey}={name}", .. overrides] : overrides;
        var loaded = source.Load(overrides, runner.Behaviours);
        Terminal.Report(loaded.Warnings);
        var start = loaded.Behaviour;
        if (!loaded.Scenario.Cars.Any(car => car.Behaviour.Model == start.Model))
        {
            throw new BadInputException(
                source.File,
                $"no car has {start.Model}, the behaviour of its defaults. Move the one to tune to defaults.behaviour."
            );
        }

        bool IsInherited(TunedParameter tunedParameter) =>
            loaded.Scenario.Cars.Any(car =>
                car.Behaviour.Model == start.Model && car.Behaviour.Numbers[tunedParameter.Key] == tunedParameter.Start
            );
        var parameters = ParametersOf(args, runner, start);
        if (parameters.FirstOrDefault(tunedParameter => !IsInherited(tunedParameter)) is { } overridden)
        {
            throw new BadInputException(
                source.File,
                $"every car sets {overridden.Key} for itself, so tuning it in defaults would do nothing. Move it there, or name the others with --param."
            );
        }

        Scenario Load(string[] settings, long seed) =>
            source
                .Load([.. overrides, .. settings.Select(setting => $"{BehaviourKey}.{setting}")], runner.Behaviours, $"{seed}")
                .Scenario;
        return new(
            new ComfortObjective(
                runner,
                Load,
                SweepOptions.Seeds(args.GetValue(_seeds) ?? "1..4"),
                TuningOptions.Weights(args.GetValue(_weights))
            ),
            start,
            parameters,
            [source.File, .. loaded.Files]
        );
    }

    private void WriteResult(ParseResult args, BehaviourSpec tuned, List<ObjectiveResult> results, ObjectiveResult after)
    {
        var before = results[0];
        var path = args.GetValue(_out);
        string[] notes =
        [
            $"The best of {results.Count:N0} tries. Check it on seeds or scenes that it was not tuned on.",
            $"Before: {before.Figures}; cost {before.Cost:0.000}",
            $"After:  {after.Figures}; cost {after.Cost:0.000}",
        ];
        var fragment = string.Concat(notes.Select(note => $"# {note}\n")) + BehaviourSource.Fragment(tuned);
        if (path is not null)
            OutputFile.Write(path, args.GetValue(Force), fragment);
        if (args.GetValue(Json))
        {
            Terminal.Print(
                new JsonObject
                {
                    ["behaviour"] = tuned.Model,
                    ["parameters"] = new JsonObject(
                        tuned.Numbers.Select(number => KeyValuePair.Create(number.Key, (JsonNode?)number.Value))
                    ),
                    ["tries"] = results.Count,
                    ["start_cost"] = before.Cost,
                    ["cost"] = after.Cost,
                    ["file"] = path,
                }
            );
        }
        else
        {
            Terminal.Print(path is null ? [fragment.TrimEnd()] : [$"Wrote {path}.", .. notes]);
        }
    }

    /// <param name="Inputs">The files that were read.</param>
    private sealed record TuningProblem(
        IObjective Objective,
        BehaviourSpec Start,
        ImmutableArray<TunedParameter> Parameters,
        List<string> Inputs
    );
}
