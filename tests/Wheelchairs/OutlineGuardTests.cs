using SwarmActors.Core.Labs;
using SwarmActors.Core.Safety;
using SwarmActors.Core.Tracking;
using SwarmActors.Recording.Export.Tables;
using SwarmActors.Tests.Labs;

namespace SwarmActors.Tests.Wheelchairs;

/// <summary>The guard with a wheelchair's outline, with people, and with subjects that a lab file does not name.</summary>
public class OutlineGuardTests
{
    public static TheoryData<string> BuiltInsWithAChair =>
        [
            .. Directory
                .GetFiles(Path.Combine(TestPaths.Repository, "config", "scenarios"))
                .Where(path => File.ReadLines(path).Any(line => line.StartsWith("wheelchair:", StringComparison.Ordinal)))
                .Select(path => Path.GetFileNameWithoutExtension(path)),
        ];

    [Theory]
    [MemberData(nameof(BuiltInsWithAChair))]
    public async Task In_the_export_of_a_built_in_no_car_is_within_5_cm_of_the_outline_while_it_moves_towards_it(string name)
    {
        var run = await TestEngine.RunAsync(name);
        using var csv = new StringWriter();
        CsvTable.Write(FrameTables.Trajectories(run.Scenario, run.Frames), csv);

        var ticks = csv.ToString()
            .Split('\n', StringSplitOptions.RemoveEmptyEntries | StringSplitOptions.TrimEntries)
            .Skip(1)
            .Select(line => line.Split(','))
            .GroupBy(row => row[0]);
        var gaps =
            from tick in ticks
            let chair = Array.ConvertAll(tick.Single(row => row[2] == "wheelchair")[3..], double.Parse)
            from row in tick.Where(row => row[2] == "car")
            select GapWhileApproaching(chair, Array.ConvertAll(row[3..], double.Parse));
        Assert.InRange(gaps.Min(), 0.05, 2);
        Assert.Equal(0, run.Tally.Bumps);

        // Each is x, y, heading, vx and vy.
        static double GapWhileApproaching(double[] chair, double[] car)
        {
            var (sin, cos) = Math.SinCos(chair[2]);
            var ahead = (car[0] - chair[0]) * cos + (car[1] - chair[1]) * sin;
            var left = (car[1] - chair[1]) * cos - (car[0] - chair[0]) * sin;
            var offX = ahead - Math.Clamp(ahead, -0.4, 0.75);
            var offY = left - Math.Clamp(left, -0.34, 0.34);
            var leaving = (car[3] * cos + car[4] * sin) * offX + (car[4] * cos - car[3] * sin) * offY;
            return leaving <= 0 ? Math.Sqrt(offX * offX + offY * offY) - 0.15 : double.PositiveInfinity;
        }
    }

    [Theory]
    [InlineData("mecanum")]
    [InlineData("ackermann")]
    [InlineData("differential")]
    public async Task Cars_that_avoid_nothing_are_kept_off_a_chair_that_spins_stops_dead_and_reverses(string vehicle)
    {
        var tallies = await TestEngine.TallySeedsAsync(6, seed => Hostile(seed, "true"));
        var unguarded = await TestEngine.RunAsync(Hostile(1, "false"));

        Assert.All(tallies, tally => Assert.Equal(0, tally.Contacts));
        Assert.Contains(unguarded.Frames.SelectMany(frame => frame.Notes.Contacts), contact =>
            contact is { AtFault: true, Other: 6 }
        );

        Scenario Hostile(int seed, string guard) =>
            TestEngine.Load(
                "{duration: 15, arena: {width: 4, height: 4}, wheelchair: {start: [0, 0], footprint: rear-wheel, speed: 1.2, chase: 15}, crowds: [{count: 6, goals: random}]}",
                $"defaults={{vehicle: {vehicle}, speed: 1, behaviour: {{model: seek, slow_within: 0}}}}",
                $"seed={seed}",
                $"guard={guard}"
            );
    }

    [Theory]
    [InlineData(4.4, false)]
    [InlineData(0, true)]
    public void A_car_that_follows_does_not_run_into_a_chair_that_stops_dead_if_the_guard_knows_that_it_can(
        double braking,
        bool hits
    )
    {
        var scenario = TestEngine.Load(
            "{arena: none, wheelchair: {start: [0, 0], footprint: mid-wheel, max_accel: 0.2}, cars: [{start: [-1, 0], max_speed: 2, max_accel: 1}]}"
        );
        scenario = scenario with
        {
            Scripted = [scenario.Wheelchair! with { Script = scenario.Wheelchair.Script with { MaxBraking = braking } }],
        };
        var guard = new Guard(scenario);
        var car = scenario.Cars[0].Start;
        var chair = scenario.Wheelchair!.Script.First;
        var inFlight = new Queue<Vec2>([default, default]);
        var leastGap = double.PositiveInfinity;

        for (var tick = 0; tick < 1500; tick++)
        {
            inFlight.Enqueue(
                guard
                    .Filter(new Poses([car, chair], []), [Vec2.UnitX * 2 + new Vec2(0, -5 * car.Position.Y)], [], stop: false)
                    .Cars[0]
            );
            car = scenario.Cars[0].Vehicle.Step(car, inFlight.Dequeue() with { Y = 0 }, 0.01);
            chair = chair.Moved(Vec2.UnitX * Math.Clamp(chair.Velocity.X + (tick < 1200 ? 0.002 : -0.044), 0, 1.2), 0.01);
            leastGap = Math.Min(leastGap, chair.Position.X - 0.4 - car.Position.X - 0.15);
        }

        Assert.Equal(hits, leastGap < 0);
    }

    [Theory]
    [InlineData(0, false, true)]
    [InlineData(1.5, false, false)]
    [InlineData(0, true, false)]
    public void A_car_may_drive_beside_a_chair_that_stands_but_not_where_it_is_turning_or_may_be_facing(
        double turnRate,
        bool isUnknown,
        bool mayDrive
    )
    {
        var scenario = TestEngine.Load(
            "{arena: none, wheelchair: {start: [0, 0], footprint: mid-wheel}, cars: [{start: [0.4, 0.7]}]}"
        );
        var guard = new Guard(scenario);
        var wanted = new Vec2(0.2, 0);
        var sent = Vec2.Zero;

        for (var tick = -5; tick <= 0; tick++)
        {
            var poses = new Poses([scenario.Cars[0].Start, new BodyState(default, turnRate * tick / 100, default)], [])
            {
                Troubles = isUnknown ? [new Trouble(1, TroubleKind.UnknownHeading)] : [],
            };
            sent = guard.Filter(poses, [tick == 0 ? wanted : default], [], stop: false).Cars[0];
        }

        Assert.Equal(mayDrive, sent == wanted);
    }

    [Fact]
    public async Task A_chair_whose_heading_is_wrong_in_the_lab_file_is_found_out_when_it_moves_and_the_trial_goes_on()
    {
        var scenario = TestEngine.Load("head-on");
        var lab = new VirtualTimeLab(scenario, LabWith("wheelchair: {subject: chair, heading_deg: 90}"), actual: _ =>
            LabRun.Of(scenario, LabWith("wheelchair: {subject: chair}"))
        );

        var run = await lab.RunAsync();

        Assert.Equal([new Trouble(3, TroubleKind.UnknownHeading)], run.At(2).Notes.Troubles.ToList());
        Assert.Equal(Outcome.Arrived, run.Summary.Outcome);
        Assert.DoesNotContain(lab.Contacts, contact => contact.AtFault);
    }

    [Fact]
    public async Task A_flip_that_lasts_leaves_the_heading_unknown()
    {
        var run = await TestEngine.RunAsync("head-on", "faults=[{kind: pose-flip, target: wheelchair, at: 1, for: 3}]");

        Assert.Equal([TroubleKind.Flipped], run.At(2).Notes.Troubles.Select(trouble => trouble.Kind));
        Assert.Equal([TroubleKind.UnknownHeading], run.At(3.5).Notes.Troubles.Select(trouble => trouble.Kind));
        Assert.Equal((Outcome.Arrived, 0), (run.Summary.Outcome, run.Tally.Contacts));
    }

    [Theory]
    [InlineData("true", 0)]
    [InlineData("false", 1)]
    public async Task A_person_has_the_chairs_protection(string guard, int contacts)
    {
        var run = await TestEngine.RunAsync(
            "{duration: 8, people: [{name: carer, start: [0, -2], path: [[0, 0]]}], cars: [{start: [-2.5, 0], goals: [2.5, 0], behaviour: seek}]}",
            $"guard={guard}"
        );

        Assert.Equal((BodyKind.Person, contacts), (run.Scenario.Scripted[0].Kind, run.Tally.Contacts));
    }

    [Fact]
    public async Task In_a_lab_a_person_is_tracked_and_every_car_brakes_while_they_are_not_seen()
    {
        var scenario = TestEngine.Load("head-on", "people=[{name: carer, start: [2.5, -2.5], path: [[2.5, 2]]}]");
        var lab = new VirtualTimeLab(scenario, LabWith("wheelchair: {subject: chair}\npeople: [{name: carer, subject: hat}]"));
        lab.Tamper = (time, poses) =>
            time is > 3 and < 4 ? VirtualTimeLab.Alter(poses, "hat", pose => pose with { IsHidden = true }) : poses;

        var run = await lab.RunAsync();

        Assert.True(run.Scenario.IsReal(4));
        Assert.True(lab.StandsBetween(3.15, 4, car: 0));
        Expect.Near(new Vec2(2.5, 2), run.Frames[^1].States[4].Position, within: 0.01);
    }

    [Theory]
    [InlineData("stranger", true)]
    [InlineData("wand", false)]
    public async Task A_subject_that_appears_and_is_not_named_or_ignored_is_avoided(string subject, bool isAvoided)
    {
        var scenario = TestEngine.Load("{duration: 40, cars: [{name: red, start: [-2, 0], goals: [2, 0]}]}");
        var spec = LabWith("wheelchair: none");
        var lab = new VirtualTimeLab(scenario, spec with { Tracker = spec.Tracker with { Ignored = ["wand"] } });
        lab.Tamper = (time, poses) => time < 1.5 ? poses : [.. poses, new(subject, new Vec3(0, 50, 1700), default)];

        var run = await lab.RunAsync();

        // The lab has no wheelchair, so the subject may be one, with feet 0.96 m from its markers.
        var nearest = run.StatesOf(0).Min(state => (state.Position - new Vec2(0, 0.05)).Length);
        Assert.Equal((Outcome.Arrived, isAvoided), (run.Summary.Outcome, nearest > 0.96 + 0.15));
        Assert.Equal(
            isAvoided,
            run.Frames.SelectMany(new Alerts(run.Scenario).In).Any(alert => alert.Contains("unnamed1 is on the floor"))
        );
    }

    [Theory]
    [InlineData(1.4, true)]
    [InlineData(1.5, false)]
    public void A_car_needs_room_from_an_unnamed_subject_before_it_is_armed(double distance, bool isFault)
    {
        var lab = new VirtualTimeLab(
            TestEngine.Load("cars: [{name: red, start: [0, 0], goals: [2, 0]}]"),
            LabWith("wheelchair: none")
        );
        lab.Tamper = (_, poses) => [.. poses, new("stranger", new Vec3(1000 * distance, 0, 1700), default)];
        lab.Advance(1);

        var findings = SwarmActors.Scenarios.Labs.FloorCheck.Faults(lab.Run, lab.TrackerSampler.At(1), room: 0.3);

        Assert.Equal(isFault, findings.Single(finding => finding.Topic == "stranger").IsFault);
    }

    [Fact]
    public async Task With_more_unnamed_subjects_than_can_be_followed_the_cars_stand()
    {
        var lab = new VirtualTimeLab(
            TestEngine.Load("{duration: 4, cars: [{name: red, start: [-2, 0], goals: [2, 0]}]}"),
            LabWith("wheelchair: none")
        );
        lab.Tamper = (time, poses) =>
            time < 2
                ? poses
                :
                [
                    .. poses,
                    .. Enumerable
                        .Range(0, 5)
                        .Select(i => new VirtualLab.Room.CapturedPose($"s{i}", new Vec3(500 * i, 3000, 100), default)),
                ];

        await lab.RunAsync();

        Assert.False(lab.StandsBetween(1.5, 2, car: 0));
        Assert.True(lab.StandsBetween(2.1, 4, car: 0));
    }

    private static LabSpec LabWith(string bodies) => VirtualTimeLab.LabWith(rest: $"{bodies}\n{VirtualTimeLab.Cars}");
}
