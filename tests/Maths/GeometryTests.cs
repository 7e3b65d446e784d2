namespace SwarmActors.Tests.Maths;

public class GeometryTests
{
    [Theory]
    [InlineData(3, 0, 2, 1, 0)]
    [InlineData(-4, 4.5, 5, -0.6, 0.8)]
    [InlineData(0.2, -0.4, -0.1, 0, -1)]
    public void A_box_is_measured_to_its_nearest_side_or_corner(double x, double y, double distance, double awayX, double awayY)
    {
        foreach (var heading in new[] { 0, 0.7, -2 })
        {
            var axis = Vec2.FromAngle(heading);
            var clearance = Shape.Box(new Vec2(2, 1), heading).ClearanceOf(new Vec2(x, y).Rotate(axis));
            Assert.Equal(distance, clearance.Distance, 1e-12);
            Expect.Near(new Vec2(awayX, awayY).Rotate(axis), clearance.Away, 1e-12);
        }
    }

    [Fact]
    public void Neighbour_lists_never_lack_a_body_in_range()
    {
        var random = new Random(3);
        var extents = Enumerable.Range(0, 300).Select(id => id % 50 == 49 ? 6 : random.NextDouble() * 0.4).ToImmutableArray();
        var ranges = Enumerable.Range(0, 200).Select(id => id == 7 ? 100 : random.NextDouble() * 2).ToImmutableArray();
        var positions = extents.Select(_ => Draw(20)).ToArray();
        var velocities = extents.Select(_ => Draw(0.05)).ToArray();
        var lists = new NeighbourLists(extents, ranges);
        for (var step = 0; step < 40; step++)
        {
            positions = [.. positions.Zip(velocities, (position, velocity) => position + velocity)];
            lists.Update(positions.AsSpan(0, ranges.Length), positions);
            for (var seeker = 0; seeker < ranges.Length; seeker++)
            {
                Assert.Equal(Enumerable.Range(0, extents.Length).Where(InRange), lists[seeker].Where(InRange));

                bool InRange(int id) =>
                    id != seeker && (positions[id] - positions[seeker]).Length - extents[id] - extents[seeker] <= ranges[seeker];
            }
        }

        Vec2 Draw(double limit) => new Vec2(random.NextDouble() * 2 - 1, random.NextDouble() * 2 - 1) * limit;
    }

    [Fact]
    public void Neighbour_search_costs_the_same_per_body_in_a_crowd_sixteen_times_the_size()
    {
        Expect.AtMost(1.25, PairsPerBody(16_000) / PairsPerBody(1000));

        static double PairsPerBody(int count)
        {
            var random = new Random(1);
            var side = Math.Sqrt(2 * count);
            var positions = Enumerable
                .Range(0, count)
                .Select(_ => new Vec2(random.NextDouble(), random.NextDouble()) * side)
                .ToArray();
            var lists = new NeighbourLists([.. Enumerable.Repeat(0.15, count)], [.. Enumerable.Repeat(2.0, count)]);
            lists.Update(positions, positions);
            return (double)lists.PairsExamined / count;
        }
    }
}
