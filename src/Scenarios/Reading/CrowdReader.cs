using SwarmActors.Core.Geometry;
using SwarmActors.Core.Setup;
using SwarmActors.Scenarios.Yaml;

namespace SwarmActors.Scenarios.Reading;

/// <summary>Turns one entry of <c>crowds</c> into cars.</summary>
internal static class CrowdReader
{
    // Where no size is given: square metres per car on an open floor, and metres between a circle's cars and its least radius.
    private const double AreaPerCar = 2;
    private const double CircleSpacing = 0.6;
    private const double LeastCircle = 2;

    public static List<CarSpec>? Read(Section section, CarSettings defaults, Stage stage)
    {
        var errors = section.Whole.Problems.Errors;
        var countSetting = section.Required("count", "12");
        var count = (int?)countSetting?.WholeNumber(1, Math.Max(1, Limits.Cars - stage.Cars.Count));
        var prefix = section["name"]?.Text();
        var onCircle = section["layout"]?.Choice("random", "circle") == "circle";
        var radius = section["layout_radius"]?.Number(Limits.Length);
        var centre = section["centre"]?.Point() ?? Vec2.Zero;
        var heading = section["heading_deg"]?.Radians();
        var goals = section["goals"];
        var rule = goals?.Node is ScalarNode { IsNull: false } ? goals.Choice("random", "opposite") : null;
        var settings = defaults.OverriddenBy(section);
        var points = CarReader.ReadPoints(goals, settings, stage);
        if (countSetting is null || count is not { } cars || section.Whole.Problems.Errors > errors)
            return null;

        var circle = radius ?? Math.Max(LeastCircle, CircleSpacing * cars / Math.Tau);
        var region = radius is not null || (onCircle && stage.Arena is null)
            ? new Region(centre, Shape.Disc(circle))
            : CarReader.WholeFloor(stage.Arena, centre, side: Math.Max(2 * LeastCircle, Math.Sqrt(AreaPerCar * cars)));

        var placed = new List<CarSpec>();
        for (var i = 0; i < cars; i++)
        {
            if ((onCircle ? centre + Vec2.FromAngle(Math.Tau * i / cars) * circle : stage.DrawStart(region, settings.Radius)) is not { } start)
            {
                countSetting.Error($"is {cars}, but there is room to scatter only {i}. Lower it, or enlarge the {(radius is null ? "arena" : "layout_radius")}.");
                break;
            }

            var name = prefix is null ? stage.Name(null, "car", stage.Cars.Count + 1) : stage.Name(null, prefix, i + 1);
            placed.Add(settings.ToCar(name, start, heading, rule == "opposite" ? [centre * 2 - start] : points, rule == "random" ? region : null));

            // One car that does not fit tells the story; its whole circle would only repeat it.
            if (!stage.Add(placed[^1], settings.Jitter, section.Whole.At))
                break;
        }

        return placed;
    }
}
