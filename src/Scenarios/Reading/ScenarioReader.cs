using SwarmActors.Core.Behaviours;
using SwarmActors.Core.Geometry;
using SwarmActors.Core.Setup;
using SwarmActors.Scenarios.Yaml;

namespace SwarmActors.Scenarios.Reading;

/// <summary>Reads the top level of a scenario. It carries on past a mistake, in order to find the others.</summary>
internal static class ScenarioReader
{
    private static readonly Arena LabArena = new(Width: 6.1, Height: 6.7);

    public static Scenario Read(Section root, ScenarioSource source, BehaviourCatalogue catalogue)
    {
        var problems = root.Whole.Problems;
        var name = root["name"]?.Text() ?? source.DefaultName;
        var seed = root["seed"]?.WholeNumber(long.MinValue, long.MaxValue) ?? 1;
        var rate = new TickRate(root["rate"]?.Number(Limits.Rate) ?? 100);
        var duration = root["duration"]?.Number(Limits.Duration) ?? 60;
        var until = root["until"];
        var guarded = root["guard"]?.Flag() ?? true;
        var stage = new Stage(ReadArena(root["arena"]), seed, problems);

        // Fixed things first, so that cars are checked against them and scattered around them.
        ImmutableArray<ObstacleSpec> obstacles =
            [.. (root["obstacles"]?.Items() ?? []).Select((item, i) => item.Group(s => ObstacleReader.Read(s, i + 1, stage))).OfType<ObstacleSpec>()];
        var chair = root["wheelchair"] is { } setting && !setting.IsWord("none") ? setting.Group(s => WheelchairReader.Read(s, source.Folder, stage)) : null;

        var defaults = new CarSettings(catalogue);
        defaults = root["defaults"]?.Group(defaults.OverriddenBy) ?? defaults;
        var errors = problems.Errors;
        foreach (var car in root["cars"]?.Items() ?? [])
            car.Group(section => CarReader.Read(section, defaults, stage));
        foreach (var crowd in root["crowds"]?.Items() ?? [])
            crowd.Group(section => CrowdReader.Read(section, defaults, stage));

        var complete = problems.Errors == errors;
        var canArrive = stage.Cars.Any(car => car.HasLastGoal);
        var untilArrived = until?.Choice("arrived", "duration") is { } end ? end == "arrived" : canArrive;
        if (complete && stage.Cars.Count == 0)
            problems.Error(root.Whole.At, "the scenario has no cars. Add cars or crowds, such as crowds: [{count: 4, goals: random}]");
        else if (complete && untilArrived && !canArrive)
            until?.Error("is arrived, but no car has a last goal to arrive at. Give a car goals, or use until: duration.");

        return new Scenario(name, seed, rate, duration, untilArrived, guarded, stage.Arena, [.. stage.Cars], chair, obstacles);
    }

    // An arena with a mistake in it counts as none, so that no start is blamed for walls that were not meant.
    private static Arena? ReadArena(Setting? setting) => setting switch
    {
        null => LabArena,
        _ when setting.IsWord("none") => null,
        _ => setting.Group(section =>
            (section.Required("width", "6.1")?.Number(Limits.Length), section.Required("height", "6.7")?.Number(Limits.Length)) is ({ } width, { } height)
                ? new Arena(width, height)
                : null),
    };
}
