using SwarmActors.Core.Controllers;
using SwarmActors.Episodes;
using static SwarmActors.Tests.Controllers.TestEpisodes;

namespace SwarmActors.Tests.Controllers;

public class EpisodeTests
{
    private const string Rammer = "cars=[{start: [0, 1], goals: [[0, -3]], behaviour: seek}]";

    [Fact]
    public async Task An_episode_ends_in_the_tick_in_which_the_chair_arrives_whatever_the_cars_do()
    {
        var episode = await DriveAsync(Room, new(1, 0), "cars[0].goals=[[2.5, -2.5]]", "cars[0].speed=0.1");

        // 2/3 s to reach 1 m/s, over 1/3 m, and then the rest of 3.7 m.
        Assert.Equal(Outcome.Arrived, episode.Result!.Summary.Outcome);
        Assert.Equal(2 / 3.0 + 3.7 - 1 / 3.0, episode.Observation.Time, 0.011);
        Assert.Equal(41, episode.Commands.Count);
    }

    [Theory]
    [InlineData(100, 0, 1, 0, "duration=1")]
    [InlineData(100, 0, 0.6, 0, "duration=1", "wheelchair.speed=0.6")]
    [InlineData(100, 0, 1.2, 0, "duration=1", "wheelchair.speed=0.6", "wheelchair.max_speed=1.2")]
    [InlineData(100, 0, 0.3, 0, "duration=0.2")]
    [InlineData(-100, 0, -0.4, 0, "duration=1")]
    [InlineData(0, -1e300, 0, -115, "duration=2")]
    [InlineData(0, 100, 0, 23, "duration=0.2")]
    public async Task The_chair_keeps_to_its_limits(double v, double w, double speed, double degrees, params string[] settings)
    {
        var episode = await DriveAsync(Room, new(v, w), settings);

        Assert.Equal(Outcome.Duration, episode.Result!.Summary.Outcome);
        Assert.Equal(speed, episode.Observation.Chair.Velocity.Y, 1e-9);
        Assert.Equal(double.DegreesToRadians(degrees), episode.Observation.TurnRate, 1e-9);
    }

    [Fact]
    public async Task A_holonomic_chair_moves_sideways_within_its_top_speed_without_turning()
    {
        var episode = await DriveAsync(Room, new(3, 0, Sideways: 4), "wheelchair.holonomic=true", "duration=1");

        Expect.Near(new Vec2(-0.8, 0.6), episode.Observation.Chair.Velocity, 1e-9);
        Assert.Equal(Math.PI / 2, episode.Observation.Chair.Heading, 1e-9);
    }

    [Theory]
    [InlineData("chair", -1, 0, "wheelchair_into_wall")]
    [InlineData("chair", 1, 0, "wheelchair_into_obstacle", "obstacles=[{at: [0, 0], size: [1, 0.1]}]")]
    [InlineData("chair", 1, 0, "wheelchair_into_person", "people=[{start: [0, 0]}]")]
    [InlineData("crowd", 0, 0, "wheelchair_into_person", "people=[{start: [0, 0], path: [[0, -3]]}]")]
    [InlineData("chair", 0, 1, "wheelchair_into_person", "people=[{start: [-0.9, -2]}]", "wheelchair.footprint=mid-wheel")]
    [InlineData("crowd", 0, 0, "car_into_wheelchair", Rammer, "guard=false")]
    [InlineData("both", 1, 0, "car_into_wheelchair", Rammer, "guard=false")]
    [InlineData("chair", 1, 0, "wheelchair_into_car", Rammer)]
    public async Task A_contact_ends_it_and_says_whose_fault_it_was(
        string fault,
        double v,
        double w,
        string metric,
        params string[] settings
    )
    {
        var result = (await DriveAsync(Room, new(v, w), settings)).Result!;

        Assert.Equal((Outcome.Collision, fault, 1), (result.Summary.Outcome, result.Fault?.Name(), result.Row[metric]));
    }

    [Theory]
    [InlineData(true, false, Outcome.Duration)]
    [InlineData(false, false, Outcome.Collision)]
    [InlineData(false, true, Outcome.Duration)]
    public async Task A_crowd_that_does_not_see_the_chair_walks_into_it_unless_it_is_guarded(
        bool isVisible,
        bool isGuarded,
        Outcome outcome
    )
    {
        var episode = await DriveAsync(
            Room,
            default(ChairCommand),
            "cars=[{start: [0.1, 1], goals: [[0.1, -3]]}]",
            "duration=8",
            $"wheelchair.visible={isVisible}",
            $"guard={isGuarded}"
        );

        Assert.Equal(outcome, episode.Result!.Summary.Outcome);
    }
}
