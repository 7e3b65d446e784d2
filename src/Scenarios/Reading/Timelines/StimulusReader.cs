using SwarmActors.Core.Bodies;
using SwarmActors.Core.Cues;
using SwarmActors.Core.Planning;
using SwarmActors.Core.Setup;
using SwarmActors.Scenarios.Files;
using SwarmActors.Scenarios.Yaml;

namespace SwarmActors.Scenarios.Reading.Timelines;

/// <summary>Reads the entries of a timeline that give a <see cref="Stimulus"/>.</summary>
internal sealed class StimulusReader(BodyPlacer bodyPlacer, TickRate rate)
{
    /// <summary>Metres.</summary>
    public const double DefaultAhead = 1.5;

    /// <returns>Null for another kind of action.</returns>
    public Stimulus? Read(string action, Setting setting, YamlSection entry, List<int> ids)
    {
        var cars = ids.ConvertAll(id => bodyPlacer.Cars[id]);
        return action switch
        {
            "stop" => ReadStop(entry),
            "pause" => new StopStimulus(rate.TicksToCover(entry.Required("for", "2")?.Number(InputLimits.Duration) ?? 0)),
            "resume" => new ResumeStimulus(),
            "speed" => new SpeedStimulus(ReadSpeed(setting, InputLimits.Speed, cars) ?? 0),
            "goals" => ReadGoals(setting, cars),
            "cut_across" => ReadCut(setting, entry, cars),
            _ => null,
        };
    }

    private static StopStimulus ReadStop(YamlSection entry)
    {
        entry["for"]?.Error("does not go with stop, which lasts until a resume. Write pause in place of stop.");
        return new StopStimulus(Ticks: null);
    }

    private static double? ReadSpeed(Setting? setting, Interval allowed, List<CarSpec> cars)
    {
        var speed = setting?.Scaled(allowed);
        if (cars.Find(car => car.Vehicle.MaxSpeed < speed) is { } slow)
        {
            setting?.Error(
                $"is {speed}, but {slow.Name} has a max_speed of {slow.Vehicle.MaxSpeed}. Lower one, or raise the other."
            );
        }

        return speed;
    }

    private GoalsStimulus ReadGoals(Setting setting, List<CarSpec> cars)
    {
        var items = setting.PointItems();
        if (items.IsEmpty && setting.Node is ListNode)
            setting.Error("is empty. Give a point, or write stop.");

        var radius = cars.Select(car => car.Radius).DefaultIfEmpty().Max();
        var goals = items.Select(item => (Item: item, Point: item.Point())).Where(goal => goal.Point is not null).ToList();
        foreach (var (item, point) in goals)
        {
            if (bodyPlacer.Obstruction(point!.Value, radius + FloorPlan.TightMargin) is { } overlap)
                item.Error($"would put a car {overlap}. Move it clear.");
        }

        return new GoalsStimulus([.. goals.Select(goal => goal.Point!.Value)]);
    }

    private CutAcrossStimulus ReadCut(Setting setting, YamlSection entry, List<CarSpec> cars)
    {
        if (bodyPlacer.Scripted is not [{ Kind: BodyKind.Wheelchair }, ..])
            setting.Error("crosses the wheelchair's way, and there is none. Add one, with its start.");
        return new CutAcrossStimulus(
            (entry["ahead"]?.Number(InputLimits.Length) ?? DefaultAhead) * entry.Scale,
            ReadSpeed(entry["speed"], InputLimits.MovingSpeed, cars)
        );
    }
}
