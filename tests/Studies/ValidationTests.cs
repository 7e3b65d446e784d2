using System.Text.Json.Nodes;
using SwarmActors.Studies.Validation;

namespace SwarmActors.Tests.Studies;

public class ValidationTests
{
    // Eleven people walk in file along x at 1 m/s, half a metre apart, with the first at the origin. There is a sample every 0.5 s for 10 s.
    private static readonly CrowdTracks InFile = new(
        Interval: 0.5,
        [
            .. Enumerable
                .Range(0, 21)
                .Select(sample =>
                    Enumerable
                        .Range(0, 11)
                        .Select(person => new BodyState(new Vec2((sample - person) / 2.0, 0), 0, Vec2.UnitX))
                        .ToImmutableArray()
                ),
        ]
    );

    [Theory]
    [InlineData(0.5, 1.298)]
    [InlineData(2, 0.606)]
    [InlineData(4, 0.156)]
    public void Weidmanns_curve_has_its_published_values(double density, double speed) =>
        Assert.Equal(speed, CrowdTracks.WeidmannSpeed(density), 0.0005);

    [Fact]
    public void A_flow_is_counted_only_if_the_crowd_gets_through() =>
        Assert.Equal((2, null), (InFile.Flow(at => at.X > 1), InFile.Flow(at => at.X > 6)));

    // From 5 s on, 10, 10, 9 and so on down to 1 of them are between 0 and 5 m: 65 in eleven samples.
    [Fact]
    public void Density_and_speed_are_means_over_the_area_and_the_time()
    {
        var (density, speed) = InFile.In(at => at.X is > 0 and <= 5, squareMetres: 5, fromSeconds: 5);

        Assert.Equal((65 / 55.0, 1), (density, speed));
    }

    [Theory]
    [InlineData(new[] { 1, 1, 1, -1, -1, -1 }, 1)]
    [InlineData(new[] { 1, 1, -1, 1, -1, -1 }, 1 / 3.0)]
    public void Lanes_are_ordered_as_far_as_each_has_one_direction(int[] directions, double order)
    {
        var states = directions.Select((_, person) => new BodyState(new Vec2(person, person < 3 ? 0 : 1), 0, Vec2.Zero));

        Assert.Equal(order, CrowdTracks.LaneOrder([.. states], [.. directions], halfWidth: 0.3), 1e-12);
    }

    [Theory]
    [InlineData(0.5, 75)]
    [InlineData(4, 600)]
    public void A_crowd_has_its_density_and_nobody_touches(double density, int people)
    {
        var starts = CrowdScene.Fill(new(0, 0), new(50, 3), density, seed: 1);

        Assert.Equal(people, starts.Length, tolerance: 1.0);
        Assert.All(starts, start => Assert.Single(starts, other => (other - start).Length <= 2 * CrowdScene.Radius));
    }

    [Fact]
    [Trait("Tier", "Slow")]
    public async Task The_command_measures_every_case_and_writes_a_page()
    {
        using var scratch = new Scratch();

        var result = await Tool.RunAsync("validate", "--out", scratch["page.html"], "--json");

        var checks = JsonNode.Parse(result.Succeeded().Out)!["checks"]!
            .AsArray()
            .ToLookup(check => (string)check!["case"]!, check => check!);
        Assert.All(checks.SelectMany(each => each), check => Assert.NotNull(check["value"]));
        string[] holding = ["keeping_speed", "spread_of_speeds", "corner", "two_bottlenecks", "corners_cost", "contacts"];
        Assert.All(holding, name => Assert.True((bool)Assert.Single(checks[name])["holds"]!, name));
        Assert.All(checks["speed_density"].Concat(checks["bottleneck"]), check => Assert.True((bool)check["holds"]!, $"{check}"));
        Expect.AtLeast(5, (double)checks["speed_density"].First()["value"]! / (double)checks["speed_density"].Last()["value"]!);
        Assert.Contains("through a door of 1.5 m", File.ReadAllText(scratch["page.html"]));
    }
}
