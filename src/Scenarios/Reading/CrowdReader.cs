using SwarmActors.Core.Geometry;
using SwarmActors.Core.Setup;
using SwarmActors.Scenarios.Files;
using SwarmActors.Scenarios.Yaml;

namespace SwarmActors.Scenarios.Reading;

/// <summary>Turns one entry of <c>crowds</c> into cars.</summary>
internal sealed class CrowdReader
{
    // Square metres for each car on an open floor, if no size is given.
    private const double AreaPerCar = 2;

    // Metres between the cars of a circle, if no radius is given.
    private const double CircleSpacing = 0.6;

    // Metres: the smallest default radius.
    private const double MinCircleRadius = 2;

    // Metres of gap between cars that walk together.
    private const double PartyGap = 0.2;

    private const int MaxPartySize = 8;

    private readonly YamlSection _section;
    private readonly BodyPlacer _bodyPlacer;
    private readonly CarSettings _settings;
    private readonly string? _prefix;
    private readonly Vec2 _centre;
    private readonly double? _heading;
    private readonly Setting? _goals;
    private readonly string? _goalRule;
    private readonly Vec2? _goalShift;
    private readonly ImmutableArray<Vec2> _points;
    private readonly ImmutableArray<SourceLocation> _goalLocations;
    private readonly int _partySize;
    private int _placed;

    private CrowdReader(YamlSection section, CarSettings defaults, BodyPlacer bodyPlacer)
    {
        _section = section;
        _bodyPlacer = bodyPlacer;
        _settings = defaults.OverriddenBy(section);
        _prefix = section["name"]?.Text();
        _centre = section["centre"]?.Point() ?? Vec2.Zero;
        _heading = section["heading_deg"]?.Radians();
        _goals = section["goals"];
        _goalRule = _goals?.Node is ScalarNode { IsNull: false } ? _goals.Choice("random", "opposite") : null;
        Vec2? by = null;
        if (_goals?.Node is MapNode)
            _goals.Read(shift => by = shift.Required("by", "[5, 0]")?.Point());
        _goalShift = by;
        (_points, _goalLocations) = CarReader.ReadPoints(_goals?.Node is MapNode ? null : _goals);
        _partySize = (int?)section["together"]?.WholeNumber(1, MaxPartySize) ?? 1;
    }

    private double Pitch => 2 * _settings.Radius + PartyGap;

    public static void Read(YamlSection section, CarSettings defaults, BodyPlacer bodyPlacer)
    {
        var errors = bodyPlacer.Problems.Errors;
        var countSetting = section.Required("count", "12");
        var count = (int?)countSetting?.WholeNumber(0, Math.Max(0, InputLimits.Cars - bodyPlacer.Cars.Count));
        var layout = section["layout"]?.Choice("random", "circle", "random-circle");
        var onCircle = layout is "circle" or "random-circle";
        var radius = section["layout_radius"]?.Scaled(InputLimits.Length);
        var size = section["layout_size"]?.Pair(InputLimits.Length, "[width, height], such as [5, 5]") * section.Scale;
        var crowd = new CrowdReader(section, defaults, bodyPlacer);
        if (countSetting is null || count is not { } cars || bodyPlacer.Problems.Errors > errors)
            return;

        if (cars == 0)
            bodyPlacer.EmptyCrowds.Add(crowd._prefix);

        if (
            section["centre"] is { } unused
            && bodyPlacer.Walls is not null
            && !onCircle
            && radius is null
            && size is null
            && crowd._goalRule != "opposite"
        )
        {
            bodyPlacer.Problems.Warn(
                unused.At,
                $"{unused.Path} does nothing, since this crowd fills the floor. Add layout_radius or layout_size."
            );
        }

        var circle = radius ?? Math.Max(MinCircleRadius, CircleSpacing * cars / Math.Tau);
        var region =
            size is { } sides ? new Region(crowd._centre, Shape.Box(sides, heading: 0))
            : radius is not null || (onCircle && bodyPlacer.Walls is null) ? new Region(crowd._centre, Shape.Disc(circle))
            : bodyPlacer.WholeFloor(crowd._centre, side: Math.Max(2 * MinCircleRadius, Math.Sqrt(AreaPerCar * cars)));
        crowd.Place(cars, region, onCircle ? circle : null, isEven: layout == "circle", countSetting);
    }

    /// <summary>
    /// The highest group number anywhere in a document, so that a party is not given a number that is written further down.
    /// </summary>
    public static int HighestGroupIn(YamlNode node) =>
        node switch
        {
            ListNode list => list.Items.Select(HighestGroupIn).DefaultIfEmpty().Max(),
            MapNode map => map.Entries.Where(entry => !entry.Is("labels")).Select(GroupIn).DefaultIfEmpty().Max(),
            _ => 0,
        };

    private static int GroupIn(MapEntry entry) =>
        entry.Is("group") && entry.Value is ScalarNode group
            ? (int)Math.Clamp(NumberParser.Whole(group.Text) ?? 0, 0, InputLimits.Cars)
            : HighestGroupIn(entry.Value);

    private void Place(int cars, Region region, double? circle, bool isEven, Setting count)
    {
        var parties = (cars + _partySize - 1) / _partySize;
        var groups = _bodyPlacer.Cars.Select(car => car.Group).Append(_bodyPlacer.HighestGroup).Max();
        for (var party = 0; party < parties; party++)
        {
            var members = Math.Min(_partySize, cars - _placed);
            var reach = Pitch * (members - 1) / 2;
            var start =
                circle is not { } radius ? _bodyPlacer.DrawStart(region, _settings.Radius + reach)
                : isEven ? _centre + Vec2.FromAngle(Math.Tau * party / parties) * radius
                : _bodyPlacer.DrawOnCircle(_centre, radius, _settings.Jitter, _settings.Radius + reach);
            if (start is not { } middle)
            {
                count.Error($"is {cars}, but there is room to scatter only {_placed}. Lower it, or give them more floor.");
                return;
            }

            // Stop at the first car that does not fit, since the rest would repeat the same error.
            var jitter = circle is null || isEven ? _settings.Jitter : 0;
            if (!Add(middle, members, reach, region, _partySize > 1 ? ++groups : _settings.Group, jitter))
                return;
        }
    }

    /// <summary>Puts cars side by side, facing their way. False if one does not fit.</summary>
    private bool Add(Vec2 middle, int members, double reach, Region region, int group, double jitter)
    {
        var first = _bodyPlacer.Cars.Count;
        var goals =
            _goalRule == "opposite" ? [_centre * 2 - middle]
            : _goalShift is { } by ? [middle + by]
            : _points;
        var across = (goals is [var goal, ..] && goal != middle ? (goal - middle).Unit() : Vec2.FromAngle(_heading ?? 0)).Left();
        var settings = _settings.DrawnFor(first, _bodyPlacer.Seed);
        for (var member = 0; member < members; member++, _placed++)
        {
            var offset = across * (Pitch * member - reach);
            var name = _bodyPlacer.Names.Assign(null, _prefix ?? "car", 1 + (_prefix is null ? _bodyPlacer.Cars.Count : _placed));
            var car = settings.ToCar(
                _bodyPlacer.Cars.Count,
                name,
                middle + offset,
                _heading,
                [.. goals.Select(point => point + offset)],
                _goalRule == "random" ? region : null
            );
            car = car with
            {
                Group = group,
                Party = members > 1 && car.Roams is not null ? new Party(first, offset, reach) : null,
            };
            if (
                !_bodyPlacer.Add(
                    car,
                    jitter,
                    _section.Whole.At,
                    _goalLocations.IsEmpty && _goals is not null ? [_goals.At] : _goalLocations
                )
            )
            {
                return false;
            }
        }

        return true;
    }
}
