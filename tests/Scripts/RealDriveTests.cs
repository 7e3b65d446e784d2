using SwarmActors.Core.Scripts;
using Xunit.Abstractions;

namespace SwarmActors.Tests.Scripts;

/// <summary>Drives of a real powered wheelchair, from the PAMELA data set (Zhang et al. 2021).</summary>
[Trait("Tier", "Slow")]
public class RealDriveTests(ITestOutputHelper output)
{
    [SkippableTheory]
    [InlineData("wheelchair-S2_run1.csv")]
    [InlineData("wheelchair-S2_run2.csv")]
    [InlineData("wheelchair-S3_run1.csv")]
    public async Task Six_cars_on_collision_courses_all_arrive_and_none_is_at_fault(string file)
    {
        var room =
            $"{{arena: {{width: 6, height: 12}}, wheelchair: {{drive: '{TestPaths.SharedData($"drives/{file}")}'}}, cars: [{{start: [2.8, 0]}}]}}";
        var chair = TestEngine.Load(room).Wheelchair!;
        var ride = Ride.Of(chair, new TickRate(100)).Take(3000).ToList();
        var cars = $"cars=[{string.Join(", ", Enumerable.Range(0, 6).Select(car => CollisionCourse(car, ride)))}]";

        var blind = await TestEngine.RunAsync(room, cars, "defaults.behaviour=seek", "guard=false");
        var hit = blind
            .Frames.SelectMany(frame => frame.Notes.Contacts)
            .Where(contact => contact.Other == 6)
            .Select(contact => contact.Car);
        Assert.Equal([0, 1, 2, 3, 4, 5], hit.Distinct().Order());

        foreach (var behaviour in new[] { "pedestrian", "wheelchair-crowd" })
        {
            var tally = await TestEngine.TallyAsync(TestEngine.Load(room, cars, $"defaults.behaviour={behaviour}"));
            output.WriteLine($"{behaviour}: {tally.Bumps} bumps, least gap {tally.LeastChairGap:0.000}");
            Assert.Equal((6, 0), (tally.Arrived, tally.Contacts));
        }

        output.WriteLine($"{Ride.LargestDeviation(chair, new TickRate(100), 60)}");
        Expect.AtMost(1.5 + 1e-9, RideTests.LargestAcceleration(ride));
    }

    /// <summary>A car that would meet the chair in the middle of the room: from the left, the right, or ahead.</summary>
    private static string CollisionCourse(int car, List<BodyState> ride)
    {
        var forwards = Math.Sign(ride[^1].Position.Y);
        var tick = ride.FindIndex(state => state.Position.Y * forwards > -2 + 0.7 * car);
        var meeting = ride[tick].Position;
        var start = (car % 3) switch
        {
            0 => new Vec2(-2.6, meeting.Y),
            1 => new Vec2(2.6, meeting.Y),
            _ => new Vec2(meeting.X + (car == 2 ? 0.8 : -0.8), 5.4 * forwards),
        };
        var goal = car % 3 == 2 ? meeting + (meeting - start).Cap(3) : start with { X = -start.X };
        return $"{{start: {start}, goals: {goal}, speed: {(meeting - start).Length / (tick / 100.0)}}}";
    }
}
