using SwarmActors.Core.Geometry;

namespace SwarmActors.Core.Behaviours.Formations;

/// <summary>
/// The published grid. Four corner cars line up with each other, and the rest form a line in whichever of the equal zones
/// between them they happen to be in. That gives a rectangle, but not columns of equal size.
/// </summary>
internal static class CornersAndZonesGridRule
{
    private static readonly Vec2[] Diagonals = [new(-1, -1), new(1, -1), new(-1, 1), new(1, 1)];

    public static Vec2 PlaceIn(PeerGroup group, int zones, Vec2 axis)
    {
        var at = group.Members.Select(member => group[member].RotateBack(axis)).ToArray();
        var corners = new List<int>();
        foreach (var diagonal in Diagonals)
            corners.Add(group.Members.Except(corners).MaxBy(member => at[member].Dot(diagonal)));

        var low = new Vec2(at[corners[0]].X + at[corners[2]].X, at[corners[0]].Y + at[corners[1]].Y) / 2;
        var high = new Vec2(at[corners[1]].X + at[corners[3]].X, at[corners[2]].Y + at[corners[3]].Y) / 2;
        if (corners.IndexOf(group.OwnIndex) is var corner and >= 0)
            return new Vec2(corner % 2 == 0 ? low.X : high.X, corner < 2 ? low.Y : high.Y).Rotate(axis);

        // The outer zones have a corner car at each end already.
        var zone = ZoneOf(group.OwnIndex);
        var line = group.Members.Except(corners).Where(member => ZoneOf(member) == zone).OrderBy(member => at[member].Y).ToList();
        var ends = zone == 0 || zone == zones - 1 ? 1 : 0;
        var up = line.Count + 2 * ends == 1 ? 0.5 : (line.IndexOf(group.OwnIndex) + ends) / (line.Count + 2.0 * ends - 1);
        return new Vec2(low.X + (high.X - low.X) * zone / Math.Max(1, zones - 1), low.Y + (high.Y - low.Y) * up).Rotate(axis);

        int ZoneOf(int member) =>
            Math.Clamp((int)((at[member].X - low.X) / Math.Max(high.X - low.X, Vec2.Negligible) * zones), 0, zones - 1);
    }
}
