using SwarmActors.Core.Scripts;
using SwarmActors.Scenarios.Files;
using SwarmActors.Scenarios.Yaml;
using static SwarmActors.Scenarios.Yaml.YamlNodes;

namespace SwarmActors.Scenarios.Reading;

/// <summary>Reads and writes the wheelchair's <c>rider</c>: a preset, its parameters, or both.</summary>
internal static class RiderSettings
{
    private const double Degree = Math.PI / 180;

    public static readonly Interval ReactionTimes = new(0, 3);
    public static readonly Interval Spaces = new(0, 2);

    public static readonly Preset Careful = new(
        0.65,
        new(ReactionTime: 0.3, Space: 0.35, Acceleration: 0.5, Tremor: 2 * Degree, Overshoot: 0.1, Lapses: 0)
    );
    private static readonly Preset Brisk = new(
        0.85,
        new(ReactionTime: 0.25, Space: 0.2, Acceleration: 1, Tremor: 2 * Degree, Overshoot: 0.1, Lapses: 0)
    );
    private static readonly Preset Unsteady = new(
        0.65,
        new(ReactionTime: 0.7, Space: 0.25, Acceleration: 0.7, Tremor: 14 * Degree, Overshoot: 0.4, Lapses: 12)
    );

    /// <returns>Null for none.</returns>
    public static Preset? Read(Setting setting) =>
        setting.Node is ScalarNode
            ? Named(setting.Choice("careful", "brisk", "unsteady", "none"))
            : setting.Group(ReadParameters);

    public static MapNode Write(RiderSpec rider) =>
        Map(
            ("reaction_time", Number(rider.ReactionTime)),
            ("space", Number(rider.Space)),
            ("acceleration", Number(rider.Acceleration)),
            ("tremor_deg", Degrees(rider.Tremor)),
            ("overshoot", Number(rider.Overshoot)),
            ("lapses", Number(rider.Lapses))
        );

    private static Preset? Named(string? name) =>
        name switch
        {
            "careful" => Careful,
            "brisk" => Brisk,
            "unsteady" => Unsteady,
            _ => null,
        };

    private static Preset ReadParameters(YamlSection section)
    {
        var (speed, usual) = Named(section["model"]?.Choice("careful", "brisk", "unsteady")) ?? Careful;
        return new Preset(
            speed,
            new RiderSpec(
                section["reaction_time"]?.Number(ReactionTimes) ?? usual.ReactionTime,
                section["space"]?.Number(Spaces) ?? usual.Space,
                section["acceleration"]?.Number(new Interval(0.1, 5)) ?? usual.Acceleration,
                section["tremor_deg"]?.Number(new Interval(0, 60)) * Degree ?? usual.Tremor,
                section["overshoot"]?.Number(new Interval(0, 1)) ?? usual.Overshoot,
                section["lapses"]?.Number(new Interval(0, 60)) ?? usual.Lapses
            )
        );
    }

    /// <param name="Speed">m/s at which the rider cruises, unless the wheelchair has a speed.</param>
    public sealed record Preset(double Speed, RiderSpec Spec);
}
