using SwarmActors.Core.Geometry;
using SwarmActors.Core.Vehicles;

namespace SwarmActors.Core.Safety;

/// <summary>
/// The commands that the guard tries in turn, starting with the wanted one. Right comes before left, as in the behaviours.
/// </summary>
internal static class CandidateCommands
{
    private static readonly double[] Scales = [1, 0.75, 0.5, 0.25];

    // As (along, to the left of) the wanted velocity, nearest first.
    private static readonly Vec2[] Sliding =
    [
        .. from scale in Scales
        from degrees in new[] { 0, -30, 30, -60, 60, -90, 90 }
        let alternative = Vec2.FromAngle(degrees * Math.PI / 180) * scale
        orderby Math.Round((alternative - Vec2.UnitX).Length, 6)
        select alternative,
    ];

    // A share of the wanted speed, with the wanted turn or else a share of the sharpest.
    private static readonly (double Scale, double? Turn)[] Rolling =
    [
        .. from scale in Scales from turn in new double?[] { null, 0, -1, 1 } select (scale, turn),
    ];

    public static int CountFor(Vehicle vehicle) => vehicle.Rolls ? Rolling.Length : Sliding.Length;

    public static Vec2 Get(int index, Vehicle vehicle, Vec2 wanted) =>
        index == 0 ? wanted
        : vehicle.Rolls ? new Vec2(wanted.X * Rolling[index].Scale, Rolling[index].Turn * vehicle.MaxTurn ?? wanted.Y)
        : wanted.Rotate(Sliding[index]);
}
