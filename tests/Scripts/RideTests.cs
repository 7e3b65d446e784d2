using SwarmActors.Core.Scripts;

namespace SwarmActors.Tests.Scripts;

public class RideTests
{
    private static readonly TickRate Rate = new(100);

    [Fact]
    public async Task The_chair_drives_the_same_whatever_the_cars_do()
    {
        var crowded = await TestEngine.RunAsync("head-on", "until=duration", "defaults.behaviour=seek", "guard=false");
        var alone = await TestEngine.RunAsync("head-on", "until=duration", "cars=[{start: [2.5, 2.5]}]");
        Assert.Equal(alone.StatesOf(1), crowded.StatesOf(3));
    }

    [Theory]
    [InlineData("[[2, 0]]")]
    [InlineData("[[2, 0], [2, 2], [2, 2], [2, -1], [2.01, -1], [2, 0]]")]
    public void Waypoints_are_driven_at_speed_within_the_acceleration_limit_to_a_stop_on_the_last(string path)
    {
        var chair = TestEngine
            .Load($"{{wheelchair: {{start: [0, 0], path: {path}, speed: 0.8}}, cars: [{{start: [-2, 0]}}]}}")
            .Wheelchair!;
        var ride = Ride.Of(chair, Rate).Take(1500).ToList();

        Assert.Equal(0.8, ride.Max(state => state.Velocity.Length), 1e-9);
        Expect.AtMost(1.5 + 1e-9, LargestAcceleration(ride));
        Expect.Near(chair.Script.Path[^1], ride[^1].Position, 1e-9);
        Assert.All(chair.Script.Path, waypoint => Expect.AtMost(0.25, ride.Min(state => (state.Position - waypoint).Length)));
    }

    [Theory]
    [InlineData(2)]
    [InlineData(12.5)]
    [InlineData(1000)]
    public void A_smooth_drive_is_followed_closely_at_any_recording_rate(double hertz)
    {
        var chair = Recorded(hertz, Curve);
        var ride = Ride.Of(chair, Rate).Take(1100).ToList();
        Assert.All(ride.Index(), tick => Expect.Near(Curve(Math.Min(tick.Index / 100.0, 10)), tick.Item.Position, 0.03));
        Expect.AtMost(0.03, Ride.LargestDeviation(chair, Rate, 10).Metres);

        static Vec2 Curve(double t) => new(2 - 2 * Math.Cos(Math.PI * t / 10), 0.5 - 0.5 * Math.Cos(Math.PI * t / 5));
    }

    [Fact]
    public void A_jump_in_a_drive_is_held_to_the_acceleration_limit_and_reported()
    {
        var chair = Recorded(12.5, t => new Vec2(t < 4 ? 0 : 2, 0));
        var ride = Ride.Of(chair, Rate).Take(1100).ToList();
        var deviation = Ride.LargestDeviation(chair, Rate, 10);

        Expect.AtMost(1.5 + 1e-9, LargestAcceleration(ride));
        Expect.Near(new Vec2(2, 0), ride[^1].Position, 1e-3);
        Assert.Equal(4, deviation.Time, 1e-9);
        Assert.Equal(2 - ride[400].Position.X, deviation.Metres, 1e-9);
    }

    internal static double LargestAcceleration(List<BodyState> ride) =>
        ride.Zip(ride.Skip(1), (a, b) => (b.Velocity - a.Velocity).Length * 100).Max();

    private static ScriptedBody Recorded(double hertz, Func<double, Vec2> at) =>
        new(
            "wheelchair",
            BodyKind.Wheelchair,
            Shape.Disc(0.45),
            new Script(
                at(0),
                0,
                0.5,
                1.5,
                [],
                [.. Enumerable.Range(0, (int)(10 * hertz) + 1).Select(i => new TimedPoint(i / hertz, at(i / hertz)))]
            )
        );
}
