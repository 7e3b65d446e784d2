using SwarmActors.Core.Geometry;
using SwarmActors.Core.Setup;
using SwarmActors.Scenarios.Files;
using SwarmActors.Scenarios.Yaml;

namespace SwarmActors.Scenarios.Reading;

/// <summary>Turns one entry of <c>crowds</c> into cars.</summary>
internal sealed class CrowdReader
{
    // Where no size is given: square metres per car on an open floor, and metres between a circle's cars and its least radius.
    private const double AreaPerCar = 2;
    private const double CircleSpacing = 0.6;
    private const double LeastCircle = 2;

    // Metres of gap between cars that walk together, and how many may.
    private const double Abreast = 0.2;
    private const int LargestParty = 8;

    private readonly Section _section;
    private readonly BodyPlacer _bodyPlacer;
    private readonly CarSettings _settings;
    private readonly string? _prefix;
    private readonly Vec2 _centre;
    private readonly double? _heading;
    private readonly Setting? _goals;
    private readonly string? _rule;
    private readonly Vec2? _by;
    private readonly ImmutableArray<Vec2> _points;
    private readonly ImmutableArray<Location> _places;
    private readonly int _together;
    private int _made;

    private CrowdReader(Section section, CarSettings defaults, BodyPlacer bodyPlacer)
    {
        _section = section;
        _bodyPlacer = bodyPlacer;
        _settings = defaults.OverriddenBy(section);
        _prefix = section["name"]?.Text();
        _centre = section["centre"]?.Point() ?? Vec2.Zero;
        _heading = section["heading_deg"]?.Radians();
        _goals = section["goals"];
        _rule = _goals?.Node is ScalarNode { IsNull: false } ? _goals.Choice("random", "opposite") : null;
        Vec2? by = null;
        if (_goals?.Node is MapNode)
            _goals.Read(shift => by = shift.Required("by", "[5, 0]")?.Point());
        _by = by;
        (_points, _places) = CarReader.ReadPoints(_goals?.Node is MapNode ? null : _goals);
        _together = (int?)section["together"]?.WholeNumber(1, LargestParty) ?? 1;
    }

    private double Pitch => 2 * _settings.Radius + Abreast;

    public static void Read(Section section, CarSettings defaults, BodyPlacer bodyPlacer)
    {
        var errors = bodyPlacer.Problems.Errors;
        var countSetting = section.Required("count", "12");
        var count = (int?)countSetting?.WholeNumber(1, Math.Max(1, Limits.Cars - bodyPlacer.Cars.Count));
        var onCircle = section["layout"]?.Choice("random", "circle") == "circle";
        var radius = section["layout_radius"]?.Number(Limits.Length);
        var size = section["layout_size"]?.Pair(Limits.Length, "[width, height], such as [5, 5]");
        var crowd = new CrowdReader(section, defaults, bodyPlacer);
        if (countSetting is null || count is not { } cars || bodyPlacer.Problems.Errors > errors)
            return;

        if (
            section["centre"] is { } unused
            && bodyPlacer.Walls is not null
            && !onCircle
            && radius is null
            && size is null
            && crowd._rule != "opposite"
        )
        {
            bodyPlacer.Problems.Warn(
                unused.At,
                $"{unused.Path} does nothing, since this crowd fills the floor. Add layout_radius or layout_size."
            );
        }

        var circle = radius ?? Math.Max(LeastCircle, CircleSpacing * cars / Math.Tau);
        var region =
            size is { } sides ? new Region(crowd._centre, Shape.Box(sides, heading: 0))
            : radius is not null || (onCircle && bodyPlacer.Walls is null) ? new Region(crowd._centre, Shape.Disc(circle))
            : bodyPlacer.Everywhere(crowd._centre, side: Math.Max(2 * LeastCircle, Math.Sqrt(AreaPerCar * cars)));
        crowd.Place(cars, region, onCircle ? circle : null, countSetting);
    }

    /// <summary>Anywhere in a document, so that a party is not given a number that is written further down.</summary>
    public static int HighestGroupIn(Node node) =>
        node switch
        {
            ListNode list => list.Items.Select(HighestGroupIn).DefaultIfEmpty().Max(),
            MapNode map => map.Entries.Where(entry => !entry.Is("labels")).Select(GroupIn).DefaultIfEmpty().Max(),
            _ => 0,
        };

    private static int GroupIn(Entry entry) =>
        entry.Is("group") && entry.Value is ScalarNode group
            ? (int)Math.Clamp(NumberParser.Whole(group.Text) ?? 0, 0, Limits.Cars)
            : HighestGroupIn(entry.Value);

    private void Place(int cars, Region region, double? circle, Setting count)
    {
        var parties = (cars + _together - 1) / _together;
        var groups = _bodyPlacer.Cars.Select(car => car.Group).Append(_bodyPlacer.HighestGroup).Max();
        for (var party = 0; party < parties; party++)
        {
            var members = Math.Min(_together, cars - _made);
            var reach = Pitch * (members - 1) / 2;
            if (
                (
                    _centre + Vec2.FromAngle(Math.Tau * party / parties) * circle
                    ?? _bodyPlacer.DrawStart(region, _settings.Radius + reach)
                )
                is not { } middle
            )
            {
                count.Error($"is {cars}, but there is room to scatter only {_made}. Lower it, or give them more floor.");
                return;
            }

            // One car that does not fit tells the story; its whole circle would only repeat it.
            if (!Add(middle, members, reach, region, _together > 1 ? ++groups : _settings.Group))
                return;
        }
    }

    /// <summary>Puts cars side by side, facing their way. False if one does not fit.</summary>
    private bool Add(Vec2 middle, int members, double reach, Region region, int group)
    {
        var first = _bodyPlacer.Cars.Count;
        var goals =
            _rule == "opposite" ? [_centre * 2 - middle]
            : _by is { } by ? [middle + by]
            : _points;
        var across = (goals is [var goal, ..] && goal != middle ? (goal - middle).Unit() : Vec2.FromAngle(_heading ?? 0)).Left();
        var settings = _settings.DrawnFor(first, _bodyPlacer.Seed);
        for (var member = 0; member < members; member++, _made++)
        {
            var offset = across * (Pitch * member - reach);
            var name = _bodyPlacer.Names.Give(null, _prefix ?? "car", 1 + (_prefix is null ? _bodyPlacer.Cars.Count : _made));
            var car = settings.ToCar(
                name,
                middle + offset,
                _heading,
                [.. goals.Select(point => point + offset)],
                _rule == "random" ? region : null
            );
            car = car with
            {
                Group = group,
                Party = members > 1 && car.Roams is not null ? new Party(first, offset, reach) : null,
            };
            if (
                !_bodyPlacer.Add(
                    car,
                    settings.Jitter,
                    _section.Whole.At,
                    _places.IsEmpty && _goals is not null ? [_goals.At] : _places
                )
            )
            {
                return false;
            }
        }

        return true;
    }
}
