using SwarmActors.Core.Faults;
using SwarmActors.Core.Tracking;

namespace SwarmActors.Tests.Faults;

/// <summary>Faults between a behaviour and the wheels.</summary>
public class CommandFaultTests : FaultTestBase
{
    [Theory]
    [InlineData(FaultKind.RadioLoss)]
    [InlineData(FaultKind.RadioCorrupt)]
    public async Task A_car_whose_commands_are_all_lost_or_corrupt_times_out(FaultKind kind)
    {
        var run = await RunAsync($"{{kind: {kind.Name()}, target: red, at: 2, for: 1}}");

        Assert.All(run.Frames[200..300], frame => Expect.AtLeast(0.5, frame.Sent[0].Y));
        Assert.Equal((110, null), (run.BrakesAfter(0), run.BrakesAfter(1)));
        Assert.All(run.Frames[245..300], frame => Assert.Equal(Vec2.Zero, frame.States[0].Velocity));
        run.AssertRecovered();
    }

    [Fact]
    public async Task A_car_keeps_driving_when_three_commands_in_ten_are_lost()
    {
        var run = await RunAsync("{kind: radio-loss, target: red, at: 1, for: 5, probability: 0.3}");

        Assert.InRange(run.FaultTicks(FaultKind.RadioLoss, 0).Count, 120, 180);
        Assert.Null(run.BrakesAfter(0));
    }

    [Fact]
    public async Task A_command_that_is_overtaken_by_a_stop_is_not_obeyed()
    {
        // The last two commands to drive arrive after the first stop, and the stops after that are lost.
        var run = await RunAsync(
            "{kind: radio-delay, target: red, at: 1.98, for: 0.02, seconds: 0.03}, {kind: emergency-stop, at: 2, for: 1}, {kind: radio-loss, target: red, at: 2.01, for: 0.5}"
        );

        Assert.Equal([198, 199], run.FaultTicks(FaultKind.RadioDelay, 0));
        Assert.Equal(
            run.Frames[201..240].Select(frame => frame.States[1].Velocity.Y),
            run.Frames[201..240].Select(frame => frame.States[0].Velocity.Y),
            (a, b) => Math.Abs(a - b) < 0.002
        );
        run.AssertRecovered();
    }

    [Fact]
    public async Task A_delay_beyond_the_bound_stops_the_cars_and_says_which()
    {
        var run = await RunAsync("{kind: radio-delay, target: red, at: 2, for: 1, seconds: 0.08}");

        Assert.Equal([new Trouble(0, TroubleKind.Late)], run.At(2.5).Notes.Troubles.ToList());
        Assert.Equal((220, 140), (run.BrakesAfter(0), run.BrakesAfter(1)));
        run.AssertRecovered();
    }

    [Fact]
    public async Task Garbage_becomes_a_brake_or_a_command_that_the_car_can_safely_obey()
    {
        var run = await RunAsync("{kind: behaviour-garbage, target: red, at: 2, for: 5}", "cars.green.behaviour=social-force");

        var faultyFrames = run.Frames[200..700];
        Assert.Contains(faultyFrames, frame => double.IsNaN(frame.Wanted[0].X));
        Assert.Contains(faultyFrames, frame => frame.Wanted[0].IsFinite() && frame.Wanted[0].Length > 1e5);
        Assert.All(faultyFrames, frame => Expect.AtMost(frame.Wanted[0].IsFinite() ? 1 + 1e-9 : 0, frame.Sent[0].Length));
        Assert.All(faultyFrames, frame => Expect.AtLeast(0.1, frame.Sent[1].Length));
        run.AssertRecovered();
    }

    [Fact]
    public async Task A_car_whose_motor_fails_comes_to_rest_and_the_one_behind_does_not_hit_it()
    {
        var run = await RunAsync(
            "{kind: motor-failure, target: red, at: 2, for: 3}",
            "cars.green.start=[-1, -2.95]",
            "cars.green.goals=[-1, 2]"
        );

        Assert.Equal(0, run.BrakesAfter(0));
        Assert.Equal((true, Vec2.Zero), (run.At(4).Sent[0].Y > 0.5, run.At(4).States[0].Velocity));
        Expect.AtMost(0.05, run.Tally.LeastCarGap);
        run.AssertRecovered();
    }

    [Fact]
    public async Task An_emergency_stop_holds_until_it_is_released()
    {
        var run = await RunAsync("{kind: emergency-stop, at: 2, for: 5}");

        Assert.Equal((20, 20, 500), (run.BrakesAfter(0), run.BrakesAfter(1), run.Tally.DisarmedTicks));
        Assert.All(run.Frames[200..700].SelectMany(frame => frame.Sent), sent => Assert.Equal(Vec2.Zero, sent));
        run.AssertRecovered();
    }
}
