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
using SwarmActors.Supervisors.Hosting;
using SwarmActors.Trials.Files;

namespace SwarmActors.Cli.Commands;

internal sealed class TuneCommand : Subcommand
{
    private const string Way = "defaults.behaviour";

    private readonly ScenarioInput _scenario = new(isOptional: true);
    private readonly TracksInput _format = new();

    private readonly Option<string[]> _tracks = new("--tracks")
    {
        Description = "Instead of a scenario: tune for likeness to these recorded people.",
        HelpName = "FILE...",
        AllowMultipleArgumentsPerToken = true,
    };

    private readonly Option<string> _behaviour = new("--behaviour")
    {
        Description = "The one to tune. Default: that of the scenario's defaults",
        HelpName = "NAME",
    };

    private readonly Option<string[]> _params = new("--param")
    {
        Description =
            "One to search, such as space or space=0.1..0.5. May be repeated. Default: those that say how a car drives, from half to twice their value",
        HelpName = "KEY[=LOW..HIGH]",
    };

    private readonly Option<string> _weights = new("--weights")
    {
        Description = "Default: time=1,clearance=1,smoothness=1",
        HelpName = "AIM=WEIGHT,...",
    };
    private readonly Option<string> _seeds = new("--seeds")
    {
        Description = "Each try runs these. Default: 1..4",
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
        Description = "Where to write the fragment. Default: standard output",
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
            .. _format.Symbols,
            _behaviour,
            _params,
            _weights,
            _seeds,
            _tries,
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

        if (Array.Find(hasTracks ? [_weights, _seeds] : _format.Symbols, symbol => IsGiven(args, symbol)) is { } idle)
        {
            throw new BadInputException(
                "swarm tune",
                $"{idle.Name} is for tuning on {(hasTracks ? "a scenario" : "--tracks")}. Leave it out."
            );
        }

        await using var engine = await Engine.StartAsync();
        var bench = new BatchRunner(engine, _scenario.Plugins.Load(args, Terminal));
        var (objective, start, dials, inputs) = hasTracks ? ForLikeness(args, bench) : ForComfort(args, bench);
        if (path is not null)
            OutputFile.CheckFree(path, args.GetValue(Force), [.. inputs, .. _scenario.Plugins.FilesIn(args)]);

        var search = new CrossEntropySearch(dials);
        var verdicts = new List<ObjectiveResult>();
        var searching = search.RunAsync(
            async values =>
            {
                verdicts.Add(
                    await objective.JudgeAsync(
                        [.. dials.Zip(values, (tunedParameter, value) => $"{tunedParameter.Key}={value:R}")],
                        stop
                    )
                );
                return verdicts[^1].Cost;
            },
            tries
        );
        await Terminal.WhileAsync(searching, () =>
            $"tune: {search.Tries:N0} of {tries:N0} tries{(search.Tries == 0 ? "" : $", least cost {search.Best.Cost:0.000}")}"
        );

        // What was found before Ctrl-C is still worth having.
        if (!searching.IsCanceled || verdicts is [])
            await searching;
        var tuned = start with
        {
            Numbers = start
                .Numbers.ToImmutableSortedDictionary(StringComparer.Ordinal)
                .SetItems(
                    dials.Zip(search.Best.Values, (tunedParameter, value) => KeyValuePair.Create(tunedParameter.Key, value))
                ),
        };
        Conclude(args, tuned, verdicts, verdicts[search.BestTry]);
        return searching.IsCanceled ? ExitStatus.Failed : ExitStatus.Done;
    }

    private ImmutableArray<TunedParameter> DialsOf(ParseResult args, BatchRunner bench, BehaviourSpec start) =>
        TuningOptions.Read(args.GetValue(_params) ?? [], bench.Behaviours.Find(start.Model)!, start);

    private TuningProblem ForLikeness(ParseResult args, BatchRunner bench)
    {
        var (clips, files) = _format.Read(args, args.GetRequiredValue(_tracks), Terminal);
        BehaviourSpec With(string[] settings) =>
            BehaviourSource.Read(args.GetValue(_behaviour), [.. _scenario.SettingsIn(args), .. settings], bench.Behaviours);
        var start = With([]);
        return new(
            new LikenessObjective(bench, With, [.. clips.Select(clip => new Scorer(clip.Walkers))]),
            start,
            DialsOf(args, bench, start),
            files
        );
    }

    private TuningProblem ForComfort(ParseResult args, BatchRunner bench)
    {
        var (source, overrides) = _scenario.Open(args, Terminal);
        overrides = args.GetValue(_behaviour) is { } name ? [$"{Way}={name}", .. overrides] : overrides;
        var loaded = source.Load(overrides, bench.Behaviours);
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
        var dials = DialsOf(args, bench, start);
        if (dials.FirstOrDefault(tunedParameter => !IsInherited(tunedParameter)) is { } own)
        {
            throw new BadInputException(
                source.File,
                $"every car sets {own.Key} for itself, so tuning it in defaults would do nothing. Move it there, or name the others with --param."
            );
        }

        Scenario Load(string[] settings, long seed) =>
            source.Load([.. overrides, .. settings.Select(setting => $"{Way}.{setting}")], bench.Behaviours, $"{seed}").Scenario;
        return new(
            new ComfortObjective(
                bench,
                Load,
                SweepOptions.Seeds(args.GetValue(_seeds) ?? "1..4"),
                TuningOptions.Weights(args.GetValue(_weights))
            ),
            start,
            dials,
            [source.File, .. loaded.Files]
        );
    }

    private void Conclude(ParseResult args, BehaviourSpec tuned, List<ObjectiveResult> verdicts, ObjectiveResult after)
    {
        var before = verdicts[0];
        var path = args.GetValue(_out);
        string[] notes =
        [
            $"The best of {verdicts.Count:N0} tries. Check it on seeds or scenes that it was not tuned on.",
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
                    ["tries"] = verdicts.Count,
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
        ImmutableArray<TunedParameter> Dials,
        List<string> Inputs
    );
}
