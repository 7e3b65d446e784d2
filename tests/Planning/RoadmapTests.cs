using SwarmActors.Core.Maths;
using SwarmActors.Core.Planning;
using Xunit.Abstractions;

namespace SwarmActors.Tests.Planning;

[Trait("Tier", "Slow")]
public class RoadmapTests(ITestOutputHelper output)
{
    private const string World =
        "{random_obstacles: {discs: 4, boxes: 3}, crowds: [{count: 8, goals: random, planner: roadmap, behaviour: time-to-collision}]}";

    [Theory]
    [InlineData(2, 1, 0.5, 0.5)]
    [InlineData(2, 3, 0, 1)]
    [InlineData(0, 3, 4, 5)]
    public void The_distance_from_a_segment_has_the_reference_values(double length, double x, double y, double distance) =>
        Expect.Reference(distance, new Segment(Vec2.Zero, new Vec2(length, 0)).DistanceTo(new Vec2(x, y)));

    [Fact]
    public void A_random_world_follows_its_seed_and_nothing_in_it_overlaps()
    {
        Assert.Equal<ObstacleSpec>(TestEngine.Load(World).Obstacles, TestEngine.Load(World).Obstacles);
        Assert.NotEqual<ObstacleSpec>(TestEngine.Load(World).Obstacles, TestEngine.Load(World, "seed=2").Obstacles);
        foreach (var world in Worlds())
        {
            Assert.Equal(4, world.Obstacles.Count(o => o.Shape is { IsDisc: true, Radius: >= 0.2 and <= 0.4 }));
            Assert.Equal(3, world.Obstacles.Count(o => o.Shape.HalfSize is { X: >= 0.15 and <= 0.4, Y: >= 0.15 and <= 0.4 }));
            Assert.All(world.Obstacles, o =>
                Assert.All(SwarmActors.Studies.Plots.PlotStyle.OutlineOf(o.Shape, o.At), point =>
                    Expect.AtLeast(0, new FloorPlan(world.Walls, world.Obstacles.Remove(o)).DistanceFrom(point, 1))
                )
            );
            Assert.All(world.Cars, car => Expect.AtLeast(0.25, world.FloorPlan.DistanceFrom(car.Start.Position, 1)));
        }
    }

    [Fact]
    public void The_first_roadmap_solves_95_percent_of_queries_and_each_search_minimises_its_own_cost()
    {
        var solved = 0;
        var shorter = 0;
        foreach (var world in Worlds())
        {
            var roadmap = new Planner(world).RoadmapFor(clearance: 0.25, density: 5);
            foreach (
                var (start, goal) in world
                    .Cars.SelectMany(a => world.Cars.Where(b => b != a), (a, b) => (a.Start.Position, b.Start.Position))
                    .Take(20)
            )
            {
                var search = new RoadmapSearch(roadmap, radius: 0.15, start, goal);
                var hops = search.FewestHops();
                var shortest = search.Shortest();
                Assert.Equal(hops.IsEmpty, shortest.IsEmpty);
                Expect.AtMost(shortest.Length, hops.Length);
                Expect.AtMost(Length(start, hops) + 1e-9, Length(start, shortest));
                Expect.AtMost(Length(start, shortest) + 1e-9, Length(start, search.Shortcut(shortest)));
                Assert.All(new[] { hops, shortest, search.Shortcut(shortest) }, path =>
                    Expect.AtLeast(0.17, LeastClearance(world.FloorPlan, [start, .. path]))
                );
                solved += hops.IsEmpty ? 0 : 1;
                shorter = shorter + (Length(start, shortest) < Length(start, hops) - 0.01 ? 1 : 0);
            }
        }

        output.WriteLine($"{solved} of 400 solved");
        Expect.AtLeast(380, solved);
        Expect.AtLeast(100, shorter);
    }

    [Fact]
    public void After_a_repair_no_point_or_link_is_blocked()
    {
        foreach (var world in Worlds())
        {
            var random = new Random((int)world.Seed);
            ImmutableArray<ObstacleSpec> moved =
            [
                new("disc", random.Within(2), Shape.Disc(0.4)),
                new("rod", random.Within(2), Shape.Box(new Vec2(1.5, 0.02), 1)),
            ];
            var before = new Planner(world).RoadmapFor(0.25, 5);
            var floor = world.FloorPlan.With(moved);
            var after = before.Repaired(moved, new SeededRandom(1));

            Assert.Contains(LinksOf(before), link => LeastClearance(floor, link) < 0.25);
            Assert.All(LinksOf(after), link => Expect.AtLeast(0.25 - 1e-9, LeastClearance(floor, link)));
            Assert.All(after.Points, point => Assert.True(floor.IsClear(point, 0.25)));
            Assert.Contains(after.Points.Index(), point =>
                point.Item != before.Points[point.Index] && after.Links[point.Index].Count > 0
            );
        }

        static IEnumerable<Vec2[]> LinksOf(Roadmap roadmap) =>
            roadmap.Links.SelectMany(
                (links, a) => links.Where(b => b > a).Select(b => new[] { roadmap.Points[a], roadmap.Points[b] })
            );
    }

    [Fact]
    public void A_random_walk_makes_at_most_20_visible_hops_unless_it_is_blind()
    {
        var clearances = Worlds()
            .Select(world =>
            {
                var start = world.Cars[0].Start.Position;
                var goal = world.Cars[1].Start.Position;
                var search = new RoadmapSearch(new Planner(world).RoadmapFor(0.25, 5), radius: 0.15, start, goal);
                var walk = search.RandomWalk(new SeededRandom(1), blind: false);
                Assert.True(walk[^1] == goal ? walk.Length <= 21 : walk.Length == 20);
                Expect.AtLeast(0.17, LeastClearance(world.FloorPlan, [start, .. walk]));
                return LeastClearance(world.FloorPlan, [start, .. search.RandomWalk(new SeededRandom(1), blind: true)]);
            });
        Expect.AtMost(0, clearances.Min());
    }

    [Theory]
    [InlineData("roadmap")]
    [InlineData("{model: roadmap, search: breadth-first, shortcut: false}")]
    public async Task Eight_unguarded_cars_reach_40_goals_in_a_minute_without_contact(string planner)
    {
        var tallies = await TestEngine.TallySeedsAsync(20, seed =>
            TestEngine.Load(World, $"seed={seed}", "guard=false", "defaults.delay=0", $"crowds[0].planner={planner}")
        );
        output.WriteLine($"{planner}: {tallies.Min(t => t.GoalsPassed)} to {tallies.Max(t => t.GoalsPassed)}");
        Assert.All(tallies, tally => Assert.True(tally is { GoalsPassed: >= 40, Contacts: 0 }, $"{tally}"));
    }

    internal static double Length(Vec2 start, ImmutableArray<Vec2> path) =>
        path.Prepend(start).Zip(path, (from, to) => (to - from).Length).Sum();

    /// <summary>Measured point by point, so that it does not depend on the segment test that it checks.</summary>
    private static double LeastClearance(FloorPlan floor, Vec2[] path) =>
        path.Zip(path.Skip(1), (from, to) =>
                Enumerable.Range(0, 41).Min(step => floor.DistanceFrom(from + (to - from) * step / 40, 1))
            )
            .DefaultIfEmpty(1)
            .Min();

    private static IEnumerable<Scenario> Worlds() =>
        Enumerable.Range(1, 20).Select(seed => TestEngine.Load(World, $"seed={seed}"));
}
