using SwarmActors.Core.Behaviours;
using SwarmActors.Core.Cues;
using SwarmActors.Core.Geometry;
using SwarmActors.Core.Setup;
using SwarmActors.Scenarios.Files;
using SwarmActors.Scenarios.Yaml;

namespace SwarmActors.Scenarios.Reading.Timelines;

/// <summary>Reads a scenario's <c>timeline</c> into its entries, and into the schedules of the cars that each applies to.</summary>
internal sealed class TimelineReader(BodyPlacer bodyPlacer, CarSettings defaults, TickRate rate, double duration)
{
    /// <summary>The actions whose value names their cars. The others have <c>cars</c>.</summary>
    public static readonly string[] ActionsOnNames = ["remove", "go", "stop", "pause", "resume", "cut_across"];

    // The last is also a setting of others, so it is the action only if it stands alone.
    private static readonly string[] Actions = ["behaviour", "control", "add", "goals", .. ActionsOnNames, "speed"];

    private readonly CarNames _carNames = new(bodyPlacer);
    private readonly StimulusReader _stimuli = new(bodyPlacer, rate);

    // Cars that are added with a behaviour of their own, which an earlier switch of every car must not replace.
    private readonly HashSet<int> _ownBehaviour = [];

    public List<TimelineEntry> Entries { get; } = [];

    public TriggerReader Triggers => field ??= new(bodyPlacer, _carNames);

    public void Read(Setting timeline)
    {
        // Additions come first, so that every entry can name any car. The rest go in order of time.
        var entries = timeline.Items().Select((entry, index) => (Setting: entry, Map: entry.Node as MapNode, Number: index + 1));
        foreach (var (entry, _, number) in entries.OrderBy(e => e.Map?["add"] is null).ThenBy(e => TimeOf(e.Map)))
            entry.Read(section => ReadEntry(section, number));

        static double TimeOf(MapNode? entry) =>
            entry?["at"] is { } at ? new Setting(at, "", new Problems()).Number(InputLimits.Time) ?? 0 : 0;
    }

    private void ReadEntry(YamlSection section, int number)
    {
        var name = section["name"]?.Text();
        if (name is not null && Entries.Exists(earlier => earlier.Name == name))
            section["name"]?.Error($"is \"{name}\", as another entry's is. Give each its own.");

        var time = ReadTime(section);
        var given = Actions.Where(action => section[action] is not null).ToList();
        if (given is not ([_] or [_, "speed"]) || section[given[0]] is not { } setting)
        {
            section.Whole.Error($"needs exactly one of {string.Join(", ", Actions)}. Make an entry for each.");
            section.Accept("cars", "for", "direction_deg", "ahead");
            return;
        }

        var action = given[0];
        if (given is [not ("control" or "cut_across"), _])
            section["speed"]?.Error($"does not go with {action}. Make an entry for each.");

        var ids =
            action == "add" ? Add(setting, time) : _carNames.IdsIn(ActionsOnNames.Contains(action) ? setting : section["cars"]);
        if (action == "remove")
            Remove(setting, ids, time);
        else if (action == "go")
            Go(setting, ids, time);
        else if (action == "behaviour")
            Switch(setting, section["cars"] is null ? ids.FindAll(id => TakesEverySwitch(id, time)) : ids, time);
        else if (action == "control")
            Control(setting, section, ids, time);

        var cue = name ?? $"cue {number}";
        var cars = _carNames.Of(ids);
        var trigger = section["when"]?.Group(when => Triggers.Read(when, cue, cars));
        Entries.Add(
            new TimelineEntry(cue, action, cars, trigger, time.Tick, _stimuli.Read(action, setting, section, ids))
            {
                IsNamed = name is not null,
            }
        );
    }

    private EntryTime ReadTime(YamlSection section)
    {
        if (section["when"] is not null)
        {
            section["at"]?.Error("does not go with when. For a delay, write after.");
            return new EntryTime(rate.TicksToCover(section["after"]?.Number(InputLimits.Time) ?? 0), IsTriggered: true);
        }

        var at = section.Required("at", "10");
        var seconds = at?.Number(InputLimits.Time) ?? 0;
        if (seconds > duration)
        {
            bodyPlacer.Problems.Warn(
                at!.At,
                $"{at.Path} is after the duration of {duration} s, so it will not happen. Raise duration."
            );
        }

        return new EntryTime(rate.TicksToCover(seconds), IsTriggered: false);
    }

    private List<int> Add(Setting setting, EntryTime time)
    {
        var id = bodyPlacer.Cars.Count;
        setting.Read(car =>
        {
            CarReader.Read(car, defaults, bodyPlacer, time.IsTriggered ? Schedule.Pending : time.Tick);
            if (car["behaviour"] is not null)
                _ownBehaviour.Add(id);
        });
        if (bodyPlacer.Cars.Count == id)
            return [];

        AddToSchedule(id, new Change(ChangeKind.Enter), time);
        return [id];
    }

    private void Remove(Setting names, List<int> ids, EntryTime time)
    {
        foreach (var id in ids)
        {
            var enters = bodyPlacer.Cars[id].Schedule.Enters;
            var leaves = bodyPlacer.Cars[id].Schedule.Leaves;
            if (!time.IsTriggered && ((time.Tick <= enters && enters != Schedule.Pending) || leaves is not null))
                names.Error($"takes {bodyPlacer.Cars[id].Name} off the floor when it is not on it. Change the time.");
            AddToSchedule(id, new Change(ChangeKind.Leave), time);
        }
    }

    private void Go(Setting names, List<int> ids, EntryTime time)
    {
        var stopped = Entries.Where(entry => entry is { Action: "stop", Trigger: null }).SelectMany(entry => entry.Cars);
        if (!time.IsTriggered && stopped.Intersect(_carNames.Of(ids)).FirstOrDefault() is { } car)
            names.Error($"keeps {car} at its start until then, and does not end its stop. Write resume in place of go.");
        ids.ForEach(id => AddToSchedule(id, new Change(ChangeKind.SetOff), time));
    }

    private bool TakesEverySwitch(int id, EntryTime time) =>
        !_ownBehaviour.Contains(id) || time.IsTriggered || time.Tick >= bodyPlacer.Cars[id].Schedule.Enters;

    private void Switch(Setting behaviour, List<int> ids, EntryTime time)
    {
        var read = new Dictionary<BehaviourSpec, BehaviourSpec?>(ReferenceEqualityComparer.Instance);
        foreach (var id in ids)
        {
            var before = bodyPlacer.Cars[id].BehaviourAt(time.IsTriggered ? 0 : time.Tick).Behaviour;
            if (
                (read.TryGetValue(before, out var known) ? known : read[before] = defaults.Behaviours.Read(behaviour, before)) is
                { } after
            )
            {
                AddToSchedule(id, new Change(ChangeKind.Switch, after), time);
            }
        }
    }

    private void Control(Setting control, YamlSection section, List<int> cars, EntryTime time)
    {
        var kind = control.Choice("move", "rotate", "expand", "contract");
        var speed =
            (section["speed"]?.Number(kind == "rotate" ? InputLimits.Velocity : InputLimits.Speed) ?? 0.2) * section.Scale;
        var ticks = section["for"]?.Number(InputLimits.Duration) is { } seconds ? rate.TicksToCover(seconds) : int.MaxValue;
        var move = kind == "move" ? Vec2.FromAngle(section.Required("direction_deg", "90")?.Radians() ?? 0) * speed : Vec2.Zero;
        var held = new HeldControl(
            0,
            ticks,
            move,
            kind == "rotate" ? speed : 0,
            kind == "expand" ? speed
                : kind == "contract" ? -speed
                : 0
        );
        if (
            cars.Count > 0
            && !cars.Any(id =>
                bodyPlacer.Cars[id].Behaviours.Any(spec => defaults.Behaviours.Catalogue.Find(spec.Model)?.Fit is not null)
            )
        )
        {
            control.Error("acts on formations, and none of its cars is ever in one. Give them circle, line, grid or disperse.");
        }

        cars.ForEach(id => AddToSchedule(id, new Change(ChangeKind.Control, Control: held), time));
    }

    // The entry that is being read gets the next index.
    private void AddToSchedule(int id, Change change, EntryTime time)
    {
        var schedule = bodyPlacer.Cars[id].Schedule;
        bodyPlacer.Cars[id] = bodyPlacer.Cars[id] with
        {
            Schedule = time.IsTriggered
                ? schedule.With(new Cue(default, time.Tick, change) { Entry = Entries.Count })
                : schedule.With(change, time.Tick),
        };
    }

    /// <summary>A tick, counted from the entry's trigger or else from the start.</summary>
    private sealed record EntryTime(int Tick, bool IsTriggered);
}
