using SwarmActors.Core.Behaviours;
using SwarmActors.Supervisors.Runs;

namespace SwarmActors.Tests.Labs;

/// <summary>A lab run on a PC that falls behind, in virtual time. Each trial begins at 1 s on the virtual lab's clock.</summary>
public sealed class ClockTests : IDisposable
{
    // The rider covers 5 m at 0.5 m/s.
    private const string Ride = """
        duration: 14
        wheelchair: {start: [0, -2.5], path: [[0, 2.5]], speed: 0.5, goal: [0, 2.5]}
        cars: [{name: red, start: [2.5, -2.5], behaviour: seek}]
        """;

    private readonly Scratch _scratch = new();

    public void Dispose() => _scratch.Dispose();

    [Fact]
    public async Task With_a_quarter_of_the_ticks_lost_the_riders_time_and_speed_are_within_1_percent_of_the_truth()
    {
        var lab = BusyLab(Ride);
        List<(double Time, double Y)> truth = [];
        lab.Room.FrameCaptured += (_, poses) => truth.Add((lab.Room.Now - 1, poses[1].Position.Y / 1000));
        var trial = lab.Prepare();

        var run = await Recorded.RunAsync(_scratch["run.db"], trial, lab.Options(trial));
        var metrics = (await Tool.RunAsync("report", _scratch["run.db"], "--json")).Succeeded().Json["runs"]![0]!["metrics"]!;
        (await Tool.RunAsync("export", _scratch["run.db"], "--out", _scratch["run.csv"])).Succeeded();

        Expect.AtLeast(0.25, (double)run.Tally.LostTicks / run.Tally.Ticks);
        var (arrival, reached) = truth.First(pose => trial.ChairGoal!.Value.Holds(new Vec2(0, pose.Y)));
        Assert.Equal(1, (double)metrics["time"]! / arrival, 0.01);
        Assert.Equal(1, (double)metrics["mean_speed"]! / ((reached + 2.5) / arrival), 0.01);
        Assert.Equal(1, (double)metrics["greatest_speed"]! / 0.5, 0.01);
        Assert.Equal((run.Tally.LostTicks, 0), ((int)metrics["lost_ticks"]!, (int)metrics["uncounted_seconds"]!));

        var rows = File.ReadLines(_scratch["run.csv"])
            .Select(line => line.Split(','))
            .Where(cells => cells[1] == "wheelchair")
            .Select(cells => (T: double.Parse(cells[0]), Y: double.Parse(cells[4]), Vy: double.Parse(cells[7])))
            .Where(row => row.T is >= 2 and <= 8)
            .ToList();
        Assert.Equal(0.5, (rows[^1].Y - rows[0].Y) / (rows[^1].T - rows[0].T), 0.005);
        Assert.Equal(0.5, rows.Average(row => row.Vy), 0.005);
        Assert.All(rows, row => Assert.Equal(truth.MinBy(pose => Math.Abs(pose.Time - row.T)).Y, row.Y, 0.002));
        Assert.Null(await Recorded.VerifyAsync(_scratch["run.db"]));
    }

    [Theory]
    [InlineData("mecanum")]
    [InlineData("ackermann")]
    public async Task A_lost_tick_sends_nothing_and_the_cars_arrive_without_contact(string vehicle)
    {
        var lab = BusyLab("head-on", $"defaults.vehicle={vehicle}");

        var run = await lab.RunAsync();

        Assert.Equal((Outcome.Arrived, 0), (run.Summary.Outcome, lab.Contacts.Count(contact => contact.AtFault)));
        Assert.Equal(
            run.Tally.LostTicks,
            run.Frames.Count(frame => frame.Notes.IsLost && frame.Sent.All(sent => sent == default))
        );
        Assert.Equal(lab.Room.Now - 1, run.Seconds, 0.04);
        Assert.False(lab.Driving[2000..3000].Exists(cars => !cars[0]), "a lost tick braked a car");
    }

    [Fact]
    public async Task The_timeline_and_the_duration_keep_to_seconds()
    {
        var lab = BusyLab(
            "{duration: 5, cars: [{name: red, start: [2, 0], goals: [2, 2.5], speed: 0.3, behaviour: seek}], timeline: [{at: 3, behaviour: stay-within}]}"
        );
        var catalogue = BehaviourCatalogue.BuiltIn;
        double? switchedAt = null;
        var models = catalogue.Models.Select(model =>
            model with
            {
                Create = context =>
                {
                    switchedAt = model.Name == "stay-within" ? lab.Room.Now : switchedAt;
                    return model.Create(context);
                },
            }
        );
        var trial = lab.Prepare();

        await TestEngine.RunAsync(trial, lab.Options(trial) with { Behaviours = new([.. models]) });

        Assert.Equal(1 + 3, switchedAt!.Value, 0.04);
        Assert.Equal(1 + 5, lab.Room.Now, 0.04);
    }

    [Fact]
    public async Task A_behaviours_own_timer_counts_the_lost_ticks()
    {
        // Each car stands for as long as it is surprised.
        const string Surprised = """
            duration: 6
            wheelchair: {start: [0, 0]}
            cars: [{name: red, start: [2, -1], goals: [2, 2], behaviour: {model: pedestrian, reaction: surprised, reaction_for: 3}}]
            """;

        var busy = await BusyLab(Surprised).RunAsync();
        var idle = await new VirtualTimeLab(TestEngine.Load(Surprised)).RunAsync();

        Expect.AtLeast(2.5, StartTime(idle));
        Assert.Equal(StartTime(idle), StartTime(busy), 0.15);

        static double StartTime(Trace run) => run.Frames.First(frame => frame.States[0].Velocity.Y > 0.2).Tick * 0.01;
    }

    [Fact]
    public async Task A_car_that_does_not_obey_is_still_noticed()
    {
        var lab = BusyLab(FieldFaultTests.Pair(2));
        var start = lab.Room.Cars[0].State;
        lab.AfterStep += _ => lab.Room.Cars[0].State = start;

        Assert.StartsWith("red does not move as it is told", (await lab.RunAsync()).Summary.Reason);
    }

    [Fact]
    public async Task After_a_long_pause_the_cars_have_timed_out_and_the_run_goes_on_at_the_true_time()
    {
        var lab = new VirtualTimeLab(TestEngine.Load("head-on")) { IsPaused = now => now is > 3 and < 5 };

        var run = await lab.RunAsync();

        Assert.All([0, 1, 2], car => Assert.True(lab.StandsBetween(3.15, 5, car)));
        Assert.Equal((Outcome.Arrived, 0), (run.Summary.Outcome, lab.Contacts.Count(contact => contact.AtFault)));
        Assert.InRange(run.Tally.LostTicks, 198, 200);
        Assert.Equal(lab.Room.Now - 1, run.Seconds, 0.011);
    }

    [Fact]
    public async Task A_tracker_whose_clock_is_set_forwards_takes_no_time_from_the_trial()
    {
        var lab = new VirtualTimeLab(TestEngine.Load("head-on"));
        lab.At(3, () => lab.FirstFrame = 360_000);

        var run = await lab.RunAsync();

        Assert.Equal((Outcome.Arrived, 0), (run.Summary.Outcome, run.Tally.LostTicks));
    }

    [Theory]
    [InlineData(0.037, 0.7)]
    [InlineData(0.009, 0)]
    public async Task Ticks_keep_to_the_trackers_clock_whether_the_beats_are_too_few_or_too_many(double beat, double leastLost)
    {
        using var clock = new ManualClock();
        var lab = new VirtualTimeLab(TestEngine.Load(Ride, "duration=3"));
        var trial = lab.Prepare();
        var options = new RunOptions
        {
            Clock = clock,
            Hardware = lab.HardwareInterface.For(trial, isTrial: true),
            Watch = (frame, _) =>
            {
                // The run skips a beat once it is a whole period ahead, so an extra beat is given then.
                var beats =
                    frame.Notes.IsLost ? 0
                    : frame.Notes.Readings!.Lateness < -0.01 ? 2
                    : 1;
                lab.Advance(beats * beat);
                for (var i = 0; i < beats; i++)
                    clock.Beat();
            },
        };

        var run = await TestEngine.RunAsync(trial, options);

        Assert.All(run.Frames, frame => Assert.InRange(frame.Notes.Readings!.Lateness!.Value, -0.012, 0.01));
        Expect.AtLeast(leastLost * run.Tally.Ticks, run.Tally.LostTicks);
    }

    /// <summary>The controller is frozen for 38 ms in every 100, at a phase that drifts.</summary>
    private static VirtualTimeLab BusyLab(string scenario, params string[] settings) =>
        new(TestEngine.Load(scenario, settings)) { IsPaused = now => now > 1.05 && now % 0.1013 < 0.038 };
}
