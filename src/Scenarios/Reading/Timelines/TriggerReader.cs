using SwarmActors.Core.Bodies;
using SwarmActors.Core.Cues;
using SwarmActors.Core.Geometry;
using SwarmActors.Core.Setup;
using SwarmActors.Scenarios.Files;
using SwarmActors.Scenarios.Yaml;

namespace SwarmActors.Scenarios.Reading.Timelines;

/// <summary>Reads a scenario's <c>lines</c>, and the <c>when</c> of each entry of its timeline.</summary>
internal sealed class TriggerReader(BodyPlacer bodyPlacer, CarNames carNames)
{
    // Metres.
    private const double DefaultRadius = 0.5;

    private static readonly string[] Kinds = ["wheelchair", "line", "distance", "time_to_collision", "key"];

    public List<FloorLine> Lines { get; } = [];

    public void ReadLine(YamlSection section)
    {
        var name = section.Required("name", "door");
        var from = section.Required("from", "[-1, 0]")?.Point();
        var to = section.Required("to", "[1, 0]")?.Point();
        if (name?.Text() is not { } text || from is not { } start || to is not { } end)
            return;

        if (Lines.Exists(line => line.Name == text))
            name.Error($"is \"{text}\", as an earlier line's is. Give each its own.");
        Add(new FloorLine(text, start, end), section.Whole);
    }

    /// <param name="cue">The entry's name, which a line of its own takes.</param>
    /// <param name="cars">The entry's cars, which a distance or a time to collision watches unless it names others.</param>
    public Trigger? Read(YamlSection when, string cue, ImmutableArray<string> cars)
    {
        if (Kinds.Where(kind => when[kind] is not null).ToList() is not [var kind] || when[kind] is not { } setting)
        {
            when.Whole.Error($"needs exactly one of {string.Join(", ", Kinds)}. For a circle, write wheelchair: [0, 0]");
            when.Accept("within", "cars");
            return null;
        }

        if (kind == "key")
            return setting.WholeNumber(1, 9) is { } digit ? new KeyTrigger($"{digit}") : null;

        ImmutableArray<string>? named =
            kind != "wheelchair" && when["cars"] is { } names ? carNames.Of(carNames.IdsIn(names)) : null;
        if (bodyPlacer.Scripted is not [{ Kind: BodyKind.Wheelchair }, ..] && (kind != "line" || named is null))
            when.Whole.Error("waits for the wheelchair, and there is none. Add one, with its start.");

        return kind switch
        {
            "wheelchair" => ReadCircle(when, setting),
            "line" => LineIn(setting, cue) is { } line ? new LineTrigger(line, named) : null,
            "distance" => new DistanceTrigger(setting.Scaled(InputLimits.Length) ?? 0, named ?? cars),
            _ => new TimeToCollisionTrigger(setting.Number(InputLimits.Duration) ?? 0, named ?? cars),
        };
    }

    private CircleTrigger ReadCircle(YamlSection when, Setting centre)
    {
        var spot = new Spot(
            centre.Point() ?? default,
            (when["within"]?.Number(InputLimits.Length) ?? DefaultRadius) * when.Scale
        );
        bodyPlacer.WarnIfOffTheFloor(when.Whole, spot.At);
        return new CircleTrigger(spot);
    }

    private FloorLine? LineIn(Setting setting, string cue)
    {
        const string Form = "two points, such as [[-1, 0], [1, 0]]";
        if (setting.Node is not ListNode)
        {
            var name = setting.Text();
            var known = Lines.Find(line => line.Name == name);
            if (name is not null && known is null)
            {
                setting.Error(
                    $"is \"{name}\", which is not among lines. {(Lines is [] ? $"Add it there, or give {Form}." : SpellingSuggester.Suggest(name, Lines.Select(line => line.Name)))}"
                );
            }

            return known;
        }

        var ends = setting.Items();
        if (ends is [{ Node: ListNode }, { Node: ListNode }])
            return (ends[0].Point(), ends[1].Point()) is ({ } from, { } to) ? Add(new FloorLine(cue, from, to), setting) : null;

        setting.Error($"must be the name of a line, or {Form}.");
        return null;
    }

    private FloorLine Add(FloorLine line, Setting setting)
    {
        if (line.From == line.To)
            setting.Error("begins and ends at the same point. Move one end.");
        if (Lines.Find(known => (known.From, known.To) == (line.From, line.To) && setting.Node is ListNode) is { } same)
            return same;

        Lines.Add(line);
        return line;
    }
}
