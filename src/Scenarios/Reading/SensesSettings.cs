using SwarmActors.Core.Setup;
using SwarmActors.Scenarios.Files;
using SwarmActors.Scenarios.Yaml;
using static SwarmActors.Scenarios.Yaml.YamlNodes;

namespace SwarmActors.Scenarios.Reading;

/// <summary>Reads and writes a car's <c>senses</c>.</summary>
/// <param name="InformedShare">Of the cars that have these settings.</param>
internal sealed record SensesSettings(Senses Senses, double InformedShare)
{
    public static SensesSettings Perfect { get; } = new(Senses.Perfect, InformedShare: 1);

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
                Range = section["range"]?.Number(new Interval(0, 100)) ?? Senses.Range,
                FieldOfView = section["fov_deg"]?.Number(new Interval(1, 360)) / 360 * Math.Tau ?? Senses.FieldOfView,
                Nearest = (int?)section["nearest"]?.WholeNumber(0, InputLimits.Cars) ?? Senses.Nearest,
                IsOccluded = section["occlusion"]?.Flag() ?? Senses.IsOccluded,
                Noise = section["noise"]?.Number(new Interval(0, 10)) ?? Senses.Noise,
                Delay = section["delay"]?.Number(InputLimits.Lag) ?? Senses.Delay,
            },
            section["informed"]?.Number(new Interval(0, 1)) ?? InformedShare
        );

    /// <summary>Null for perfect ones. The informed cars are spread evenly over the ids, from the first.</summary>
    public Senses? For(int car)
    {
        var senses = Senses with { IsInformed = InformedAmong(car + 1) > InformedAmong(car) };
        return senses == Senses.Perfect ? null : senses;

        double InformedAmong(int cars) => Math.Ceiling(cars * InformedShare - 1e-9);
    }
}
