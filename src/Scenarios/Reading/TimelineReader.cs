using SwarmActors.Core.Behaviours;
using SwarmActors.Core.Geometry;
using SwarmActors.Core.Setup;
using SwarmActors.Scenarios.Files;
using SwarmActors.Scenarios.Yaml;

namespace SwarmActors.Scenarios.Reading;

/// <summary>Deals a scenario's <c>timeline</c> out to the cars that each entry concerns.</summary>
internal sealed class TimelineReader(Stage stage, CarSettings defaults, TickRate rate, double duration)
{
    private static readonly string[] Actions = ["behaviour", "control", "add", "remove"];

    // Cars that are added with a behaviour of their own, which an earlier switch must not replace.
    private readonly HashSet<int> _ownBehaviour = [];

    public void Read(Setting timeline)
    {
        // Additions come first, so that every entry can name any car. The rest go in order of time.
        var entries = timeline.Items().Select(entry => (Entry: entry, Map: entry.Node as MapNode));
        foreach (var (entry, _) in entries.OrderBy(e => e.Map?["add"] is null).ThenBy(e => TimeOf(e.Map)))
            entry.Read(ReadEntry);

        static double TimeOf(MapNode? entry) =>
            entry?["at"] is { } at ? new Setting(at, "", new Problems()).Number(Limits.Time) ?? 0 : 0;
    }

    private void ReadEntry(Section section)
    {
        var at = section.Required("at", "10");
        var seconds = at?.Number(Limits.Time) ?? 0;
        if (seconds > duration)
        {
            stage.Problems.Warn(
                at!.At,
                $"{at.Path} is after the duration of {duration} s, so it will not happen. Raise duration."
            );
        }

        if (
            Actions.Where(action => section[action] is not null).ToList() is not [var action]
            || section[action] is not { } setting
        )
        {
            section.Whole.Error($"needs exactly one of {string.Join(", ", Actions)}. Make an entry for each.");
            section.IgnoreTheRest();
            return;
        }

        var tick = rate.TicksToCover(seconds);
        if (action == "add")
            setting.Read(car => Add(car, tick));
        else if (action == "remove")
            Remove(setting, tick);
        else if (action == "behaviour")
            Switch(setting, CarsIn(section["cars"]), tick);
        else
            Control(setting, section, tick);
    }

    private void Add(Section car, int tick)
    {
        var id = stage.Cars.Count;
        CarReader.Read(car, defaults, stage, tick);
        if (car["behaviour"] is not null && stage.Cars.Count > id)
            _ownBehaviour.Add(id);
    }

    private void Remove(Setting names, int tick)
    {
        foreach (var id in CarsIn(names))
        {
            if (tick <= stage.Cars[id].Schedule.Enters || stage.Cars[id].Schedule.Leaves is not null)
                names.Error($"takes {stage.Cars[id].Name} off the floor when it is not on it. Change the time.");
            Change(id, schedule => schedule with { Leaves = tick });
        }
    }

    private void Switch(Setting behaviour, List<int> cars, int tick)
    {
        var read = new Dictionary<BehaviourSpec, BehaviourSpec?>(ReferenceEqualityComparer.Instance);
        foreach (var id in cars.Where(id => !_ownBehaviour.Contains(id) || tick >= stage.Cars[id].Schedule.Enters))
        {
            var before = stage.Cars[id].BehaviourAt(tick).Behaviour;
            if (
                (read.TryGetValue(before, out var known) ? known : read[before] = defaults.Behaviours.Read(behaviour, before)) is
                { } after
            )
            {
                Change(id, schedule => schedule with { Switches = schedule.Switches.Add(new BehaviourSwitch(tick, after)) });
            }
        }
    }

    private void Control(Setting control, Section section, int tick)
    {
        var kind = control.Choice("move", "rotate", "expand", "contract");
        var speed = section["speed"]?.Number(kind == "rotate" ? Limits.Velocity : Limits.Speed) ?? 0.2;
        var until = section["for"]?.Number(Limits.Duration) is { } seconds ? tick + rate.TicksToCover(seconds) : int.MaxValue;
        var move = kind == "move" ? Vec2.FromAngle(section.Required("direction_deg", "90")?.Radians() ?? 0) * speed : Vec2.Zero;
        var held = new HeldControl(
            tick,
            until,
            move,
            kind == "rotate" ? speed : 0,
            kind == "expand" ? speed
                : kind == "contract" ? -speed
                : 0
        );
        var cars = CarsIn(section["cars"]);
        if (
            cars.Count > 0
            && !cars.Any(id =>
                stage.Cars[id].Behaviours.Any(spec => defaults.Behaviours.Catalogue.Find(spec.Model)?.Fit is not null)
            )
        )
        {
            control.Error("acts on formations, and none of its cars is ever in one. Give them circle, line, grid or disperse.");
        }

        foreach (var id in cars)
            Change(id, schedule => schedule with { Controls = schedule.Controls.Add(held) });
    }

    /// <summary>The ids for a name or a list of names; every car's if none is given.</summary>
    private List<int> CarsIn(Setting? names)
    {
        if (names is null)
            return [.. Enumerable.Range(0, stage.Cars.Count)];

        var ids = new List<int>();
        foreach (var item in names.Node is ListNode ? names.Items() : [names])
        {
            if (item.Text() is not { } name)
                continue;

            if (stage.Cars.FindIndex(car => car.Name == name) is var id and >= 0)
            {
                ids.Add(id);
            }
            else
            {
                item.Error(
                    $"is \"{name}\", which is not a car. {Spelling.Suggest(name, stage.Cars.Select(car => car.Name).Take(50))}"
                );
            }
        }

        return [.. ids.Distinct()];
    }

    private void Change(int id, Func<Schedule, Schedule> change) =>
        stage.Cars[id] = stage.Cars[id] with { Schedule = change(stage.Cars[id].Schedule) };
}
