using SwarmActors.Checker;

namespace SwarmActors.Tests.Safety;

public class CheckerTests
{
    [Fact]
    public void A_contact_counts_once_as_it_begins_and_again_after_parting()
    {
        var checker = new ContactChecker(new CheckerScene([0.15, 0.15], [], [], null));
        var begun = new[] { 0.4, 0.3, 0.29, 0.2, 0.29, 0.31, 0.29 }.Select(x =>
            checker.Check([new(0, 0, 0, 0), new(x, 0, 0, 0)]).Length
        );
        Assert.Equal([0, 0, 1, 0, 0, 0, 1], begun);
        Assert.Equal(-0.1, checker.LeastCarGap!.Value, 1e-12);
    }

    [Theory]
    [InlineData(0.06, 0, true)]
    [InlineData(0.04, 0, false)]
    [InlineData(0, 1, false)]
    [InlineData(-0.5, 0, false)]
    public void Touching_the_chair_is_the_cars_fault_above_5_cm_per_second_towards_its_centre(double vx, double vy, bool atFault)
    {
        var checker = new ContactChecker(new CheckerScene([0.15], [new CheckerShape(0, 0, 0.45)], [], null));
        checker.Check([new(0, 0, 0, 0), new(0.61, 0, -2, 0)]);
        Assert.Equal(new ContactEvent(0, 1, atFault), Assert.Single(checker.Check([new(0, 0, vx, vy), new(0.59, 0, -2, 0)])));
    }

    [Fact]
    public void Passing_through_something_between_two_ticks_is_a_contact()
    {
        var checker = new ContactChecker(new CheckerScene([0.1, 0.1], [], [new CheckerShape(0, 5, 0, 0.01, 1, 1, 0)], null));
        Assert.Empty(checker.Check([new(-1, 0, 0, 0), new(1, 0.19, 0, 0)]));
        Assert.Equal(new ContactEvent(0, 1, true), Assert.Single(checker.Check([new(1, 0, 0, 0), new(-1, 0.19, 0, 0)])));
        Assert.Empty(checker.Check([new(1, 5, 0, 0), new(-1, 0.19, 0, 0)]));
        Assert.Equal(new ContactEvent(0, 2, true), Assert.Single(checker.Check([new(-1, 5, 0, 0), new(-1, 0.19, 0, 0)])));
    }

    [Theory]
    [InlineData(0.85, 0, 0)]
    [InlineData(0.86, 0, 1)]
    [InlineData(0, -1.86, 1)]
    public void A_wall_is_touched_by_the_cars_edge(double x, double y, int contacts) =>
        Assert.Equal(contacts, new ContactChecker(new CheckerScene([0.15], [], [], (2, 4))).Check([new(x, y, 0, 0)]).Length);

    [Theory]
    [InlineData(0.3, 0, false)]
    [InlineData(0, -0.06, true)]
    public void A_link_that_swings_into_a_car_is_judged_along_the_normal_of_its_side(double vx, double vy, bool atFault)
    {
        var checker = new ContactChecker(new CheckerScene([0.15], [new CheckerShape(0, 0, 0.03, HalfWidth: 0.5)], [], null));
        Assert.Empty(checker.Check([new(-0.4, 0.19, 0, 0), new(0, 0, 0, 0)]));
        Assert.Equal(
            new ContactEvent(0, 1, atFault),
            Assert.Single(checker.Check([new(-0.4, 0.19, vx, vy), new(0, 0, 0, 0, Math.Cos(0.04), -Math.Sin(0.04))]))
        );
    }

    [Theory]
    [InlineData(-2.5, 2.16, 0)]
    [InlineData(-2.5, 2.14, 1)]
    [InlineData(-3.1, 2.1, 1)]
    [InlineData(-3.11, 2.11, 0)]
    public void A_tile_of_a_turned_map_is_touched_on_its_side_or_corner(double x, double y, int contacts)
    {
        var tiles = new TileMap(new BodySample(0, 0, 0, 0, Cos: 0, Sin: 1), Size: 1, (column, row) => (column, row) == (1, 2));
        Assert.Equal(
            contacts,
            new ContactChecker(new CheckerScene([0.15], [], [], null, Tiles: tiles)).Check([new(x, y, 0, 0)]).Length
        );
    }

    [Fact]
    public void It_finds_the_pairs_that_a_search_of_everybody_finds()
    {
        var random = new Random(5);
        var radii = Enumerable.Range(0, 400).Select(_ => random.NextDouble() * 0.5).ToImmutableArray();
        var cars = radii
            .Select(_ => new BodySample(random.NextDouble() * 40 - 20, random.NextDouble() * 40 - 20, 0, 0))
            .ToArray();
        var expected =
            from a in Enumerable.Range(0, 400)
            from b in Enumerable.Range(a + 1, 399 - a)
            where double.Hypot(cars[a].X - cars[b].X, cars[a].Y - cars[b].Y) < radii[a] + radii[b]
            select new ContactEvent(a, b, true);
        var checker = new ContactChecker(new CheckerScene(radii, [], [], null));
        Assert.NotEmpty(expected);
        Assert.Equal(expected, checker.Check(cars));

        // Now that it knows the least gap it searches smaller cells, and must still find each pair.
        checker.Check(cars, absent: [.. Enumerable.Range(0, 400)]);
        Assert.Equal(expected, checker.Check(cars));
    }
}
