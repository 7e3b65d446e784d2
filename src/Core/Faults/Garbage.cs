using SwarmActors.Core.Geometry;
using SwarmActors.Core.Maths;

namespace SwarmActors.Core.Faults;

/// <summary>Generates the invalid commands of the fault <c>behaviour-garbage</c>.</summary>
public static class Garbage
{
    /// <summary>A command that no behaviour should give: not a number, infinite, or huge in any direction.</summary>
    public static Vec2 Command(SeededRandom dice) =>
        dice.Between(0, 1) switch
        {
            < 0.1 => new Vec2(double.NaN, 0),
            < 0.2 => new Vec2(1, double.NegativeInfinity),
            < 0.3 => new Vec2(1e300, -1e300),
            _ => new Vec2(dice.Between(-1e6, 1e6), dice.Between(-1e6, 1e6)),
        };
}
