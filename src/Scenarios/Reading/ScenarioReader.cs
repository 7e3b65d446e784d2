using SwarmActors.Core.Behaviours;
using SwarmActors.Core.Bodies;
using SwarmActors.Core.Geometry;
using SwarmActors.Core.Planning;
using SwarmActors.Core.Setup;
using SwarmActors.Scenarios.Checks;
using SwarmActors.Scenarios.Files;
using SwarmActors.Scenarios.Maps;
using SwarmActors.Scenarios.Reading.Timelines;
using SwarmActors.Scenarios.Yaml;

namespace SwarmActors.Scenarios.Reading;

/// <summary>Reads the top level of a scenario. It carries on past a mistake, in order to find the others.</summary>
internal static class ScenarioReader
{
    /// <param name="drawsFastest">See <see cref="CarSettings.DrawsFastest"/>.</param>
    public static Scenario Read(
        YamlSection root,
        ScenarioSource source,
        BehaviourCatalogue catalogue,
        out BehaviourSpec usual,
        bool drawsFastest = false
    )
    {
        var problems = root.Whole.Problems;
        root.Scale = ScaleReader.Read(root, unscaled => Read(unscaled, source, catalogue, out _, drawsFastest: true));
        var name = root["name"]?.Text() ?? source.DefaultName;
        var seed = root["seed"]?.WholeNumber(long.MinValue, long.MaxValue) ?? 1;
        var rate = new TickRate(root["rate"]?.Number(InputLimits.Rate) ?? ScenarioDefaults.Rate);
        var duration = root["duration"]?.Number(InputLimits.Duration) ?? 60;
        var until = root["until"];
        var guarded = root["guard"]?.Flag() ?? true;
        var resolveOverlaps = root["resolve_overlaps"]?.Flag() ?? false;
        var map = root["map"] is { } file ? MapReader.Read(file, source.Folder) : null;
        var arena = ReadArena(root["arena"], hasMap: root["map"] is not null);

        // What was placed by hand comes first, so that what is drawn at random can keep clear of it.
        var bodyPlacer = new BodyPlacer(map?.Walls ?? arena, seed, new UniqueNames(root.Whole.Node, problems), problems)
        {
            HighestGroup = CrowdReader.HighestGroupIn(root.Whole.Node),
        };
        var bodies = new BodyReader(bodyPlacer, source);
        var chair = new WheelchairReader(bodyPlacer, source, duration, catalogue);
        root["obstacles"]?.AtMost(InputLimits.Obstacles)?.ReadEach(bodies.ReadObstacle);
        UnlessNone(root["wheelchair"])?.Read(chair.Read);
        root["people"]?.AtMost(InputLimits.People)?.ReadEach(bodies.ReadPerson);
        UnlessNone(root["tracks"])?.Read(tracks => TracksReader.Read(tracks, bodyPlacer, source.Folder, duration));
        UnlessNone(root["leader"])?.Read(mark => bodies.ReadMark(mark, BodyKind.Leader));
        UnlessNone(root["predator"])?.Read(mark => bodies.ReadMark(mark, BodyKind.Predator));
        var arm = UnlessNone(root["arm"])?.Group(section => ArmReader.Read(section, bodyPlacer, bodies));

        var defaults = new CarSettings(
            new BehaviourReader(catalogue, root.Scale),
            map is null ? null : new PlannerSpec(PlannerKind.ShortestPath)
        )
        {
            DrawsFastest = drawsFastest,
        };
        defaults = root["defaults"]?.Group(defaults.OverriddenBy) ?? defaults;
        usual = defaults.Behaviour;
        var errors = problems.Errors;
        root["cars"]?.AtMost(InputLimits.Cars)?.ReadEach(car => CarReader.Read(car, defaults, bodyPlacer));
        root["random_obstacles"]?.Read(world => RandomObstacleReader.Read(world, bodyPlacer));
        root["crowds"]?.AtMost(InputLimits.Entries)?.ReadEach(crowd => CrowdReader.Read(crowd, defaults, bodyPlacer));
        var timeline = new TimelineReader(bodyPlacer, defaults, rate, duration);
        root["lines"]?.AtMost(InputLimits.Entries)?.ReadEach(timeline.Triggers.ReadLine);
        if (root["timeline"]?.AtMost(InputLimits.EntriesFor(bodyPlacer.Cars.Count)) is { } entries)
            timeline.Read(entries);

        // In an empty room, or after a stimulus, the cars' arrivals say nothing about when the trial is over.
        var awaitsChair =
            chair.Goal.IsAwaited
            || (
                chair.Goal.Spot is not null
                && (bodyPlacer.Cars is [] || timeline.Entries.Exists(entry => entry.Stimulus is not null))
            );

        var complete = problems.Errors == errors;
        var canArrive = awaitsChair || bodyPlacer.Cars.Any(car => car.HasLastGoal);
        var untilArrived = until?.Choice("arrived", "duration") is { } end ? end == "arrived" : canArrive;
        if (complete && bodyPlacer.Cars is [] && (bodyPlacer.EmptyCrowds is [] || bodyPlacer.Scripted is []))
        {
            problems.Error(
                root.Whole.At,
                bodyPlacer.EmptyCrowds is []
                    ? "the scenario has no cars. Add cars or crowds, such as crowds: [{count: 4, goals: random}]. For an empty room, give count: 0."
                    : "the scenario has no cars, and nothing else that moves. Raise a crowd's count, or add a wheelchair."
            );
        }
        else if (complete && untilArrived && !canArrive)
        {
            until?.Error("is arrived, but no car has a last goal to arrive at. Give a car goals, or use until: duration.");
        }

        var scenario = new Scenario(
            name,
            seed,
            rate,
            duration,
            untilArrived,
            guarded,
            arena,
            WithSharedVehicles(bodyPlacer.Cars),
            [.. bodyPlacer.Scripted],
            [.. bodyPlacer.Obstacles],
            map,
            arm,
            resolveOverlaps
        )
        {
            Labels =
                root.Scale == 1
                    ? ReadLabels(root["labels"])
                    : ReadLabels(root["labels"]).SetItem(ScaleReader.Label, $"{root.Scale}"),
            ChairGoal = chair.Goal.Spot,
            AwaitsChair = awaitsChair,
            Timeline = [.. timeline.Entries],
            Lines = [.. timeline.Triggers.Lines],
            Lidar = chair.Lidar,
            Assist = chair.Assist,
            IsChairHidden = chair.IsHidden,
        };
        if (NeighbourCountCheck.Passes(scenario, catalogue, bodyPlacer))
        {
            FormationCheck.Run(scenario, defaults.Behaviours, root.Whole.At, problems);
            StartVelocityCheck.Run(scenario, bodyPlacer);
            chair.CheckRoute(scenario);
            CalibrationCheck.Run(scenario, root.Whole.At, problems);
            new GoalReachabilityCheck(scenario, bodyPlacer).Run();
        }

        if (root.Scale != 1 && problems.Errors > 0)
        {
            problems.Warn(
                root["scale"]!.At,
                $"scale is {root.Scale}. The positions and speeds in these messages are multiplied by it."
            );
        }

        return new FaultReader(scenario).Read(root);
    }

    // Equal vehicles share one object, which then stays in the processor's cache.
    private static ImmutableArray<CarSpec> WithSharedVehicles(IReadOnlyList<CarSpec> cars)
    {
        var vehicles = cars.Select(car => car.Vehicle).Distinct().ToDictionary(vehicle => vehicle);
        return [.. cars.Select(car => car with { Vehicle = vehicles[car.Vehicle] })];
    }

    private static ImmutableSortedDictionary<string, string> ReadLabels(Setting? setting)
    {
        var labels = ImmutableSortedDictionary.CreateBuilder<string, string>(StringComparer.Ordinal);
        setting?.Read(section =>
        {
            if (section.OwnKeys().Length > InputLimits.Entries)
            {
                section.Whole.Error($"may have at most {InputLimits.Entries:N0} entries.");
                section.IgnoreTheRest();
                return;
            }
            foreach (var (key, at, _) in section.OwnKeys())
            {
                if (
                    section[key]?.Text() is { } text
                    && new Setting(new ScalarNode(at, key, IsQuoted: true), "a label's name", setting.Problems).Text() is not null
                )
                {
                    labels[key] = text;
                }
            }
        });
        return labels.ToImmutable();
    }

    private static Setting? UnlessNone(Setting? setting) => setting?.IsWord("none") == true ? null : setting;

    // An invalid arena counts as none, so that it causes no further errors about the starts.
    public static Arena? ReadArena(Setting? setting, bool hasMap)
    {
        if (hasMap)
        {
            UnlessNone(setting)?.Error("does not go with map, which has its own walls. Keep one of them.");
            return null;
        }

        return setting is null
            ? Arena.Usual
            : UnlessNone(setting)
                ?.Group(section =>
                    (
                        section.Required("width", "6.1")?.Scaled(InputLimits.Length),
                        section.Required("height", "6.7")?.Scaled(InputLimits.Length)
                    )
                        is ({ } width, { } height)
                        ? new Arena(width, height)
                        : null
                );
    }
}
