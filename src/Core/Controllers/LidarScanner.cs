using System.Runtime.InteropServices;
using SwarmActors.Core.Bodies;
using SwarmActors.Core.Geometry;
using SwarmActors.Core.Maps;
using SwarmActors.Core.Maths;
using SwarmActors.Core.Setup;

namespace SwarmActors.Core.Controllers;

/// <summary>
/// Simulates a <see cref="Lidar"/> by casting rays. A scan depends only on the scenario, the tick and the poses, so a run's file need
/// not hold it. Any thread may call it.
/// </summary>
internal sealed class LidarScanner(Lidar lidar)
{
    /// <summary>Ranges are whole multiples of 0.1 mm.</summary>
    public const double StepsPerMetre = 10_000;

    private readonly Vec2[] _directions = lidar.Directions();

    /// <param name="scenario">As it stands now.</param>
    public ImmutableArray<double> Scan(Scenario scenario, int tick, BodyState chair, ImmutableArray<ObservedBody> bodies)
    {
        var axis = Vec2.FromAngle(chair.Heading);
        var origin = chair.Position + lidar.At.Rotate(axis);
        var ranges = new double[lidar.Beams];
        Array.Fill(ranges, lidar.Range);

        // Shapes are brought into the lidar's frame, where the beams are fixed.
        foreach (var body in bodies)
            CastOn(body.Shape, (body.Position - origin).RotateBack(axis), axis, ranges);
        foreach (var (_, at, shape) in scenario.Obstacles)
            CastOn(shape, (at - origin).RotateBack(axis), axis, ranges);

        if (scenario.Map is { } map)
        {
            for (var beam = 0; beam < ranges.Length; beam++)
                ranges[beam] = ToBlockedCell(map, origin, _directions[beam].Rotate(axis), ranges[beam]);
        }
        else
        {
            foreach (var (from, to) in scenario.WallLines)
                CastOn(new Segment((from - origin).RotateBack(axis), (to - origin).RotateBack(axis)), ranges);
        }

        AddNoiseAndRound(ranges, SeededRandom.For(scenario.Seed, body: 0, RandomPurpose.Lidar, tick));
        return ImmutableCollectionsMarshal.AsImmutableArray(ranges);
    }

    /// <summary>Follows a ray from cell to cell. Returns the metres to the first that is blocked, up to <paramref name="atMost"/>.</summary>
    private static double ToBlockedCell(GridMap map, Vec2 origin, Vec2 direction, double atMost)
    {
        var from = map.ToGrid(origin);
        var along = direction.RotateBack(map.Axis);
        var column = (int)Math.Floor(from.X / map.Cell);
        var row = (int)Math.Floor(from.Y / map.Cell);
        var distance = 0.0;
        while (distance < atMost && !map.IsBlocked(column, row))
        {
            var toNextColumn = ToEdge(column, from.X, along.X);
            var toNextRow = ToEdge(row, from.Y, along.Y);
            distance = Math.Min(toNextColumn, toNextRow);
            if (toNextColumn < toNextRow)
                column += Math.Sign(along.X);
            else
                row += Math.Sign(along.Y);
        }

        return Math.Min(distance, atMost);

        double ToEdge(int cell, double start, double slope) =>
            slope == 0 ? double.PositiveInfinity : ((slope > 0 ? cell + 1 : cell) * map.Cell - start) / slope;
    }

    // A shape is all within its radius of its corners: a disc on each corner, and each side moved out by that radius.
    private void CastOn(Shape shape, Vec2 centre, Vec2 axis, double[] ranges)
    {
        if (centre.Length - shape.Extent > lidar.Range)
            return;

        if (shape.IsDisc)
        {
            CastOnDisc(centre, shape.Radius, ranges);
            return;
        }

        if (shape.ClearanceOf(-centre.Rotate(axis)).Distance < 0)
            Array.Clear(ranges);

        var corners = shape.Corners();
        for (var side = 0; side < corners.Length; side++)
        {
            var from = centre + corners[side].RotateBack(axis);
            var to = centre + corners[(side + 1) % corners.Length].RotateBack(axis);
            var outwards = (from - to).Unit().Left() * shape.Radius;
            CastOn(new Segment(from + outwards, to + outwards), ranges);
            if (shape.Radius > 0)
                CastOnDisc(from, shape.Radius, ranges);
        }
    }

    private void CastOnDisc(Vec2 centre, double radius, double[] ranges)
    {
        // From two radii away, the tangents pass within 1.2 radii of the centre.
        var edge = centre.Unit().Left() * (1.2 * radius);
        var (first, count) = centre.Length < 2 * radius ? (0, ranges.Length) : BeamsBetween(centre - edge, centre + edge);
        for (var beam = first; count-- > 0; beam = beam + 1 == ranges.Length ? 0 : beam + 1)
            ranges[beam] = double.MinNative(ranges[beam], new Ray(Vec2.Zero, _directions[beam]).ToDisc(centre, radius));
    }

    private void CastOn(Segment side, double[] ranges)
    {
        var (first, count) = side.From.Cross(side.To) > 0 ? BeamsBetween(side.From, side.To) : BeamsBetween(side.To, side.From);
        for (var beam = first; count-- > 0; beam = beam + 1 == ranges.Length ? 0 : beam + 1)
            ranges[beam] = double.MinNative(ranges[beam], new Ray(Vec2.Zero, _directions[beam]).ToSegment(side));
    }

    /// <summary>A run of beams that holds all from one direction anticlockwise to another. After the last beam it goes on with the first.</summary>
    private (int First, int Count) BeamsBetween(Vec2 right, Vec2 left)
    {
        var rightAngle = right.Angle;
        var leftAngle = left.Angle;
        var first = Math.Clamp((int)Math.Floor((rightAngle - lidar.AngleOf(0)) / lidar.Increment), 0, lidar.Beams - 1);
        var last = Math.Clamp((int)Math.Ceiling((leftAngle - lidar.AngleOf(0)) / lidar.Increment), 0, lidar.Beams);
        return (first, Math.Min(lidar.Beams, last - first + 1 + (leftAngle < rightAngle ? lidar.Beams : 0)));
    }

    // A return stays under the lidar's range, so that noise cannot make it look like none.
    private void AddNoiseAndRound(double[] ranges, SeededRandom random)
    {
        var mostSteps = Math.Ceiling(lidar.Range * StepsPerMetre - 1e-6) - 1;
        foreach (ref var range in ranges.AsSpan())
        {
            if (range >= lidar.Range)
                continue;

            var noise = lidar.Noise > 0 ? lidar.Noise * random.Normal() : 0;
            range = Math.Clamp(Math.Round((range + noise) * StepsPerMetre), 0, mostSteps) / StepsPerMetre;
        }
    }
}
