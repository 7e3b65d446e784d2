using SwarmActors.Core.Geometry;
using SwarmActors.Core.Setup;
using SwarmActors.Scenarios.Files;
using SwarmActors.Scenarios.Yaml;

namespace SwarmActors.Scenarios.Reading;

/// <summary>Reads <c>scale</c>: the factor that brings a scene at human size down to a lab's floor and cars.</summary>
internal static class ScaleReader
{
    /// <summary>The label that holds the factor, so that every report and export of the run has it.</summary>
    public const string Label = "scale_factor";

    // A car keeps this multiple of its preferred speed in hand, as people do to catch up or to dodge.
    private const double SpeedReserve = 1.3;

    private static readonly Interval Factors = new(0.01, 1);

    /// <param name="read">Reads a scenario from its top level.</param>
    public static double Read(YamlSection root, Func<YamlSection, Scenario> read)
    {
        if (root["scale"] is not { } setting)
            return 1;

        if (root["map"] is not null)
            setting.Error("does not go with map. Draw the walls as obstacles, or give the map a smaller cell or resolution.");

        var floor = setting.IsWord("fit") ? new Vec2(Arena.Usual.Width, Arena.Usual.Height) : (Vec2?)null;
        if (setting.Node is MapNode)
        {
            setting.Read(section =>
                floor = section.Required("fit", "[6.1, 6.7]")?.Pair(InputLimits.Length, "[width, height], such as [6.1, 6.7]")
            );
        }
        else if (
            floor is null
            && (
                setting.Node is ScalarNode { Text: var text } && NumberParser.Parse(text) is not null
                || setting.Problems.Trace is not null
            )
        )
        {
            return setting.Number(Factors) ?? 1;
        }
        else if (floor is null)
        {
            setting.Error($"is {setting.Node.Describe()}, but must be fit, {{fit: [width, height]}} or a number {Factors}.");
        }

        // The problems of this reading are left out. The scaled one finds those that are real.
        var unscaled = new Setting(((MapNode)root.Whole.Node).Without("scale"), Path: "", new Problems()).Group(read);
        return floor is { } size && unscaled is not null ? Fitting(unscaled, size, setting) : 1;
    }

    /// <summary>The greatest factor, in hundredths, at which the arena fits the floor and the cars are fast enough.</summary>
    private static double Fitting(Scenario unscaled, Vec2 floor, Setting setting)
    {
        if (unscaled.Arena is not var (width, height))
        {
            setting.Error("fits the arena to a floor, and there is no arena. Add one, or give a number such as scale: 0.4.");
            return 1;
        }

        var greatest = unscaled
            .Cars.Select(car => car.Vehicle.MaxSpeed / (SpeedReserve * car.Speed))
            .Concat([1, floor.X / width, floor.Y / height])
            .Min();
        if (greatest < Factors.Min)
            setting.Error($"would be under {Factors.Min}. Give a smaller arena or a larger floor.");

        return Math.Max(Factors.Min, Math.Floor(100 * greatest + Vec2.Negligible) / 100);
    }
}
