using SwarmActors.Checker;

namespace SwarmActors.Tests.Safety;

public class EnclosureTests
{
    // Every car has a radius of 0.1 m, and an opening under 0.35 m is closed. The walls are 3 m from the middle.
    [Theory]
    [InlineData(true, 2.85, 2.85, new[] { 2.6, 2.6 })]
    [InlineData(true, 2.85, 2.85, new[] { 2.56, 2.56 })]
    [InlineData(false, 2.85, 2.85, new[] { 2.54, 2.56 })]
    [InlineData(false, 2.85, 2.85, new[] { 2.56, 2.54 })]
    [InlineData(false, 2.6, 2.6, new[] { 2.85, 2.85 })]
    [InlineData(false, 2.6, 2.85, new[] { 2.85, 2.85 })]
    [InlineData(false, 1, 2.89, new[] { 1, 2.68 })]
    [InlineData(false, 2.89, 1, new[] { 2.68, 1 })]
    [InlineData(true, 1, 2.89, new[] { 0.8, 2.7, 1.2, 2.7 })]
    [InlineData(true, 2.89, 1, new[] { 2.7, 0.8, 2.7, 1.2 })]
    [InlineData(false, 1, 2.89, new[] { 0.7, 2.7, 1.3, 2.7 })]
    [InlineData(true, 1, 1, new[] { 1.3, 1, 0.85, 1.26, 0.85, 0.74 })]
    [InlineData(false, 1, 1, new[] { 1.4, 1, 0.85, 1.26, 0.85, 0.74 })]
    [InlineData(false, 2.89, 2.89, new double[0])]
    public void A_car_is_shut_in_only_by_a_ring_of_narrow_openings(bool isShutIn, double x, double y, double[] others)
    {
        foreach (var (right, up) in new[] { (1, 1), (1, -1), (-1, 1), (-1, -1) })
        {
            var discs = others.Chunk(2).Select(at => new CheckerDisc(right * at[0], up * at[1], 0.1));
            var enclosure = new Enclosure(6, 6, [.. discs]);
            foreach (var goal in new[] { (0.0, 0.0), (-2.0 * right, 2.9 * up), (2.9 * right, -2.0 * up) })
                Assert.Equal(isShutIn, enclosure.Separates((right * x, up * y), goal, leastOpening: 0.35));
        }
    }

    [Theory]
    [InlineData(3.5, false)]
    [InlineData(-3.5, true)]
    public void Cars_that_close_a_corridor_keep_a_car_only_from_the_goals_behind_them(double goal, bool isShutIn)
    {
        var enclosure = new Enclosure(9, 1.2, [new(-0.4, 0.25, 0.1), new(-0.4, -0.25, 0.1)]);

        Assert.Equal(isShutIn, enclosure.Separates((0.3, 0.43), (goal, 0), leastOpening: 0.35));
    }
}
