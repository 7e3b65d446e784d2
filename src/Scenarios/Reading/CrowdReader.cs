using SwarmActors.Core.Geometry;
using SwarmActors.Scenarios.Yaml;

namespace SwarmActors.Scenarios.Reading;

/// <summary>Turns one entry of <c>crowds</c> into cars.</summary>
internal static class CrowdReader
{
    // Where no size is given: square metres per car on an open floor, and metres between a circle's cars and its least radius.
    private const double AreaPerCar = 2;
    private const double CircleSpacing = 0.6;
    private const double LeastCircle = 2;

    public static void Read(Section section, CarSettings defaults, Stage stage)
    {
        var errors = stage.Problems.Errors;
        var countSetting = section.Required("count", "12");
        var count = (int?)countSetting?.WholeNumber(1, Math.Max(1, Limits.Cars - stage.Cars.Count));
        var prefix = section["name"]?.Text();
        var onCircle = section["layout"]?.Choice("random", "circle") == "circle";
        var radius = section["layout_radius"]?.Number(Limits.Length);
        var size = section["layout_size"]?.Pair(Limits.Length, "[width, height], such as [5, 5]");
        var centre = section["centre"]?.Point() ?? Vec2.Zero;
        var heading = section["heading_deg"]?.Radians();
        var goals = section["goals"];
        var rule = goals?.Node is ScalarNode { IsNull: false } ? goals.Choice("random", "opposite") : null;
        var settings = defaults.OverriddenBy(section);
        var (points, places) = CarReader.ReadPoints(goals);
        if (countSetting is null || count is not { } cars || stage.Problems.Errors > errors)
            return;

        if (
            section["centre"] is { } unused
            && stage.Walls is not null
            && !onCircle
            && radius is null
            && size is null
            && rule != "opposite"
        )
        {
            stage.Problems.Warn(
                unused.At,
                $"{unused.Path} does nothing, since this crowd fills the floor. Add layout_radius or layout_size."
            );
        }

        var circle = radius ?? Math.Max(LeastCircle, CircleSpacing * cars / Math.Tau);
        var region =
            size is { } sides ? new Region(centre, Shape.Box(sides, heading: 0))
            : radius is not null || (onCircle && stage.Walls is null) ? new Region(centre, Shape.Disc(circle))
            : stage.Everywhere(centre, side: Math.Max(2 * LeastCircle, Math.Sqrt(AreaPerCar * cars)));

        for (var i = 0; i < cars; i++)
        {
            if (
                (onCircle ? centre + Vec2.FromAngle(Math.Tau * i / cars) * circle : stage.DrawStart(region, settings.Radius))
                is not { } start
            )
            {
                countSetting.Error($"is {cars}, but there is room to scatter only {i}. Lower it, or give them more floor.");
                return;
            }

            var name = stage.Names.Give(null, prefix ?? "car", 1 + (prefix is null ? stage.Cars.Count : i));
            var car = settings.ToCar(
                name,
                start,
                heading,
                rule == "opposite" ? [centre * 2 - start] : points,
                rule == "random" ? region : null
            );

            // One car that does not fit tells the story; its whole circle would only repeat it.
            if (!stage.Add(car, settings.Jitter, section.Whole.At, rule == "opposite" ? [goals!.At] : places))
                return;
        }
    }
}
