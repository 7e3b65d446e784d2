using SwarmActors.Core.Labs;
using SwarmActors.Tests.Labs;
using SwarmActors.VirtualLab.Room;
using Xunit.Abstractions;

namespace SwarmActors.Tests.Motors;

/// <summary>Whole trials with real motors, over the wire in virtual time.</summary>
[Trait("Tier", "Slow")]
public class MotorTrialTests(ITestOutputHelper output)
{
    private static readonly LabSpec Uncalibrated = CalibrationTests.LabOf(
        "{name: red, address: 1}, {name: green, address: 2}, {name: blue, address: 3}"
    );

    private static readonly Lazy<Task<LabSpec>> Hobby = new(() => CalibrateAsync("hobby"));
    private static readonly Lazy<Task<LabSpec>> Tired = new(() => CalibrateAsync("tired"));

    [Theory]
    [InlineData("head-on", "hobby")]
    [InlineData("mixed-vehicles", "hobby")]
    [InlineData("flock", "hobby")]
    [InlineData("three-ways-wheelchair", "tired")]
    public async Task Scattered_cars_reach_their_marks_and_the_trial_runs_to_its_end(string name, string motors)
    {
        var scenario = TestEngine.Load(name, $"defaults.motors={motors}", "duration=25");
        var lab = LabFor(scenario, motors == "hobby" ? Uncalibrated : await Tired.Value, new VirtualLabConditions(Scatter: 0.5));
        lab.Prepare();
        var marks = new StartMarks(lab.Run);
        while (marks.NextLeg(lab.Places) is { } leg)
        {
            using var end = new CancellationTokenSource();
            var options = lab.Options(leg, isTrial: false) with
            {
                Behaviours = marks.Behaviours,
                Watch = (frame, _) =>
                {
                    if (marks.EndLeg(frame.States))
                        end.Cancel();
                },
            };
            Assert.Null((await TestEngine.RunAsync(leg, options, stop: end.Token)).Summary.Reason);
            lab.Advance(1);
        }

        Assert.Empty(marks.Misses(lab.Places));
        var run = await lab.RunAsync();

        Assert.Equal(
            (scenario.UntilArrived ? Outcome.Arrived : Outcome.Duration, 0),
            (run.Summary.Outcome, run.Tally.TroubledTicks)
        );
        Assert.DoesNotContain(lab.Contacts, contact => contact.AtFault);
    }

    [Theory]
    [InlineData("head-on")]
    [InlineData("tangential")]
    [InlineData("three-ways")]
    public async Task Calibrated_hobby_cars_keep_within_5_cm_and_half_a_second_of_ideal_ones(string name)
    {
        var ideal = await TestEngine.RunAsync(name);

        var real = await LabFor(TestEngine.Load(name, "defaults.motors=hobby"), await Hobby.Value).RunAsync();

        var worst = Enumerable.Range(0, 3).Max(RmsDistanceOf);
        output.WriteLine($"{name}: {100 * worst:0.0} cm, and {real.Seconds - ideal.Seconds:0.00} s later");
        Assert.Equal(ideal.Seconds, real.Seconds, 0.5);
        Expect.AtMost(0.05, worst);

        double RmsDistanceOf(int car) =>
            Math.Sqrt(
                ideal
                    .StatesOf(car)
                    .Zip(real.StatesOf(car))
                    .Average(pair => (pair.First.Position - pair.Second.Position).LengthSquared)
            );
    }

    [Theory]
    [InlineData(0.4, 3)]
    [InlineData(0.6, 2)]
    [InlineData(0.8, 2.5)]
    [InlineData(0.6, -2)]
    public async Task They_hold_a_timed_encounter_within_150_ms(double riderSpeed, double lead)
    {
        var scenario = TestEngine.Load(
            "{wheelchair: {start: [0, -2.8], path: [[0, 2.8]]}, cars: [{name: red, start: [-2, 1.2], goals: [2.5, 1.2], motors: hobby}]}",
            $"wheelchair.speed={riderSpeed}",
            $"cars.red.encounter={{at: [0, 1.2], lead: {lead}}}"
        );
        var encounters = new Encounters(scenario);

        (await LabFor(scenario, await Hobby.Value).RunAsync()).Frames.ForEach(encounters.Note);

        Assert.Null(encounters.Meetings.Single().Missed);
        Assert.Equal(lead, encounters.Meetings.Single().Lead!.Value, 0.15);
    }

    [Theory]
    [InlineData("perfect")]
    [InlineData("hobby")]
    [InlineData("tired")]
    public async Task The_doctors_nudge_moves_a_car_that_is_not_calibrated_and_finds_nothing_wrong(string motors)
    {
        var lab = LabFor(TestEngine.Load("head-on", $"defaults.motors={motors}"), Uncalibrated);
        lab.Prepare();
        var before = lab.Places;
        var nudge = Nudge.Drive(lab.Run, "green", before);
        await TestEngine.RunAsync(nudge, lab.Options(nudge, isTrial: false));
        lab.Advance(1);

        Assert.Matches(@"^green drove 0\.[01]\d m", Nudge.Judge(lab.Run.Lab, lab.Run.Lab.Cars[1], before, lab.Places).Text);
    }

    private static Task<LabSpec> CalibrateAsync(string motors) =>
        new VirtualTimeCalibration(TestEngine.Load("head-on", $"defaults.motors={motors}"), Uncalibrated).CalibrateAllAsync();

    private static VirtualTimeLab LabFor(Scenario scenario, LabSpec stated, VirtualLabConditions? conditions = null)
    {
        return new VirtualTimeLab(scenario, WithItsChair(stated), conditions, _ =>
            LabRun.Of(scenario, WithItsChair(Uncalibrated))
        );

        LabSpec WithItsChair(LabSpec lab) => scenario.Wheelchair is null ? lab with { Wheelchair = null } : lab;
    }
}
