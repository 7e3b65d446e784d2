using SwarmActors.Core.Setup;
using SwarmActors.Scenarios.Files;
using SwarmActors.Scenarios.Yaml;
using static SwarmActors.Scenarios.Yaml.YamlNodes;

namespace SwarmActors.Scenarios.Reading;

/// <summary>Reads and writes a car's <c>senses</c>.</summary>
/// <param name="InformedShare">Of the cars to which one <c>informed</c> key applies.</param>
/// <param name="Places">The place of each of those cars among them, by its id. It grows as they are read.</param>
internal sealed record SensesSettings(Senses Senses, double InformedShare, Dictionary<int, int> Places)
{
    public static SensesSettings Perfect => new(Senses.Perfect, InformedShare: 1, Places: []);

    public static MapNode? Write(Senses? senses) =>
        senses is null
            ? null
            : Map(
                ("range", double.IsFinite(senses.Range) ? Number(senses.Range) : null),
                ("fov_deg", Degrees(senses.FieldOfView, defaultValue: 360)),
                ("nearest", Number(senses.Nearest, defaultValue: int.MaxValue)),
                ("occlusion", senses.IsOccluded ? Scalar("true") : null),
                ("noise", Number(senses.Noise, defaultValue: 0)),
                ("delay", Number(senses.Delay, defaultValue: 0)),
                ("informed", senses.IsInformed ? null : Number(0))
            );

    public SensesSettings OverriddenBy(YamlSection section) =>
        new(
            Senses with
            {
                Range = section["range"]?.Scaled(new Interval(0, 100)) ?? Senses.Range,
                FieldOfView = section["fov_deg"]?.Number(new Interval(1, 360)) / 360 * Math.Tau ?? Senses.FieldOfView,
                Nearest = (int?)section["nearest"]?.WholeNumber(0, InputLimits.Cars) ?? Senses.Nearest,
                IsOccluded = section["occlusion"]?.Flag() ?? Senses.IsOccluded,
                Noise = section["noise"]?.Scaled(new Interval(0, 10)) ?? Senses.Noise,
                Delay = section["delay"]?.Number(InputLimits.Lag) ?? Senses.Delay,
            },
            section["informed"]?.Number(new Interval(0, 1)) ?? InformedShare,
            section["informed"] is null ? Places : []
        );

    /// <summary>Null for perfect ones. The informed cars are spread evenly among the others, from the first.</summary>
    public Senses? For(int car)
    {
        var place = Places[car] = Places.GetValueOrDefault(car, Places.Count);
        var senses = Senses with { IsInformed = InformedAmong(place + 1) > InformedAmong(place) };
        return senses == Senses.Perfect ? null : senses;

        double InformedAmong(int cars) => Math.Ceiling(cars * InformedShare - 1e-9);
    }
}
