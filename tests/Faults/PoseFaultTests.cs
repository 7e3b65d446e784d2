using SwarmActors.Core.Faults;
using SwarmActors.Core.Tracking;

namespace SwarmActors.Tests.Faults;

public class PoseFaultTests : FaultTestBase
{
    [Theory]
    [InlineData("0.25")]
    [InlineData("0.45")]
    [InlineData("0.7")]
    public async Task A_car_that_coasts_and_is_lost_in_a_spin_is_accepted_again(string at)
    {
        var run = await TestEngine.RunAsync(
            "{duration: 15, cars: [{start: [0, 0], heading_deg: 179, goals: [2, 0], vehicle: differential, max_accel: 0.8}]}",
            "defaults.motors={lag: 0.06, grip: 2.6, coast: 0.8}",
            "defaults.calibration={full_speed: 1, dead_band: 0, lag: 0.06, acceleration: 2.6, braking: 0.8}",
            $"faults=[{{kind: pose-loss, target: car1, at: {at}, for: 2}}]"
        );

        var lost = run.FaultTicks(FaultKind.PoseLoss, 0).ConvertAll(tick => run.Frames[tick].States[0].Heading);
        Expect.AtMost(2, Math.Abs(lost.Zip(lost.Skip(1), (before, after) => Math.IEEERemainder(after - before, Math.Tau)).Sum()));
        Assert.Equal(Outcome.Arrived, run.Summary.Outcome);
    }

    [Theory]
    [InlineData(FaultKind.PoseLoss, TroubleKind.Hidden, "")]
    [InlineData(FaultKind.PoseFreeze, TroubleKind.Frozen, "")]
    [InlineData(FaultKind.PoseFlip, TroubleKind.Flipped, "")]
    [InlineData(FaultKind.PoseDelay, TroubleKind.Stale, ", seconds: 0.3")]
    public async Task A_car_without_a_good_pose_brakes_alone_and_carries_on_afterwards(
        FaultKind kind,
        TroubleKind trouble,
        string more
    )
    {
        var run = await RunAsync($"{{kind: {kind.Name()}, target: red, at: 2, for: 1{more}}}");

        Assert.Equal(Enumerable.Range(200, 100), run.FaultTicks(kind, 0));
        Assert.Equal([new Trouble(0, trouble)], run.At(2.8).Notes.Troubles.ToList());
        Assert.Equal((120, null), (run.BrakesAfter(0), run.BrakesAfter(1)));
        Assert.Equal(Vec2.Zero, run.At(2.9).States[0].Velocity);
        run.AssertRecovered();
    }

    [Fact]
    public async Task Every_car_brakes_when_the_wheelchair_is_lost()
    {
        var run = await RunAsync("{kind: pose-loss, target: wheelchair, at: 2, for: 1}");

        Assert.True(run.At(2.5).Notes.IsUnseen(2));
        Assert.Equal((120, 120), (run.BrakesAfter(0), run.BrakesAfter(1)));
        run.AssertRecovered();
    }

    [Theory]
    [InlineData("[red, green]", 1)]
    [InlineData("red", 1)]
    [InlineData("[red, wheelchair]", 2)]
    public async Task Two_that_are_swapped_are_both_named_and_the_cars_brake(string target, int other)
    {
        var run = await RunAsync($"{{kind: pose-swap, target: {target}, at: 2, for: 1.5}}");

        Assert.Equal(
            [new(0, TroubleKind.Swapped, other), new(other, TroubleKind.Swapped, 0)],
            run.At(3.4).Notes.Troubles.ToList()
        );
        Assert.Equal((120, 120), (run.BrakesAfter(0), run.BrakesAfter(1)));
        run.AssertRecovered();
    }

    [Fact]
    public async Task A_swap_is_undone_although_the_wheelchair_has_driven_on_meanwhile() =>
        (
            await RunAsync(
                "{kind: pose-swap, target: [wheelchair, red], at: 1, for: 4}",
                "wheelchair={start: [1.5, -2.5], path: [1.5, 2.5], speed: 0.6}"
            )
        ).AssertRecovered();

    [Theory]
    [InlineData(10)]
    [InlineData(20)]
    [InlineData(333)]
    public async Task Bodies_are_tracked_without_trouble_at_any_rate(int rate)
    {
        var run = await RunAsync("{kind: pose-noise}", $"rate={rate}");
        Assert.Equal((Outcome.Arrived, 0), (run.Summary.Outcome, run.Tally.TroubledTicks));
    }

    [Fact]
    public async Task Noise_reaches_the_cars_commands_but_not_the_record_and_raises_no_alarm()
    {
        var run = await RunAsync("{kind: pose-noise, at: 2, for: 4, metres: 0.002}");

        Expect.AtMost(1e-5, run.Frames[100..200].Max(frame => Math.Abs(frame.Wanted[1].X)));
        Expect.AtLeast(2e-4, run.Frames[200..600].Max(frame => Math.Abs(frame.Wanted[1].X)));
        Assert.All(run.StatesOf(2), chair => Assert.Equal(new Vec2(2.3, 0), chair.Position));
        Assert.Equal((null, 0), (run.BrakesAfter(1), run.Tally.TroubledTicks));
        run.AssertRecovered();
    }

    [Fact]
    public async Task Poses_that_are_a_little_late_are_driven_on_with_more_room()
    {
        const string AtTheWall = "cars.green.goals=[0.5, 9]";
        var onTime = await RunAsync("{kind: pose-delay, seconds: 0}", AtTheWall);
        var late = await RunAsync("{kind: pose-delay, seconds: 0.08}", AtTheWall);

        Expect.AtLeast(0.002, onTime.At(9.3).States[1].Position.Y - late.At(9.3).States[1].Position.Y);
        Assert.Equal((null, 0), (late.BrakesAfter(1), late.Tally.TroubledTicks));
    }
}
