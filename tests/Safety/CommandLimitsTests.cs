using SwarmActors.Core.Labs;
using SwarmActors.Core.Safety;
using SwarmActors.Tests.Labs;

namespace SwarmActors.Tests.Safety;

public class CommandLimitsTests
{
    private const string Room = """
        arena: {width: 2.5, height: 2.5}
        defaults: {compute: onboard, behaviour: flock, speed: 1, max_speed: 1.5, max_accel: 8}
        cars: [{name: red, start: [-0.6, -0.6]}, {name: green, start: [0.6, -0.6]}, {name: blue, start: [0.6, 0.6]}, {name: orange, start: [-0.6, 0.6]}]
        """;

    // The host asks for little, and each car takes the corner that leads furthest towards the nearest car or wall. Its link is often cut just then.
    [Theory]
    [InlineData("mecanum")]
    [InlineData("ackermann")]
    public void Cars_that_choose_the_worst_of_their_limits_touch_nothing(string vehicle)
    {
        var wideLimits = 0;
        for (var seed = 0; seed < 20; seed++)
        {
            var random = new Random(seed);
            var lab = VirtualTimeLab.LabWith("mode: api2, timeout: 0.3", rest: VirtualTimeLab.Cars);
            var scenario = LabRun
                .Of(
                    TestEngine.Load(Room, $"defaults.vehicle={vehicle}"),
                    lab with
                    {
                        Cars = [.. lab.Cars.Select(car => car with { Calibration = null })],
                    }
                )
                .Scenario with
            {
                Scripted = [],
            };
            var (model, rate) = (scenario.Cars[0].Vehicle, scenario.Rate);
            var guard = new Guard(scenario);
            var states = scenario.Cars.Select(car => car.Start with { Heading = random.NextDouble() * 6 - 3 }).ToArray();
            var received = Array.ConvertAll(states, _ => new List<(int Tick, Vec2 Command)> { (-1000, Vec2.Zero) });
            var (wanted, cutUntil) = (new Vec2[4], new int[4]);
            for (var tick = 0; tick < 600; tick++)
            {
                if (tick % 50 == 0)
                {
                    wanted = Array.ConvertAll(wanted, _ =>
                        model.Rolls
                            ? new Vec2(0.1 + random.NextDouble() / 2, random.NextDouble() - 0.5)
                            : Vec2.FromAngle(random.NextDouble() * 7) * 0.1
                    );
                }

                var limits = guard.Filter(new Poses([.. states], []), [.. wanted], [], stop: false).Limits;
                var before = states.ToArray();
                for (var id = 0; id < states.Length; id++)
                {
                    var towards = Gaps(before, id).MinBy(gap => gap.Gap).Towards;
                    var aim = model.Rolls ? new Vec2(1, Vec2.FromAngle(states[id].Heading).Cross(towards)) : towards;
                    if (tick >= cutUntil[id])
                    {
                        received[id]
                            .Add((tick + rate.TicksToCover(model.Delay), limits[id].Corners.MaxBy(corner => corner.Dot(aim))));
                        cutUntil[id] = limits[id].Margin != Vec2.Zero && random.Next(2) == 0 ? tick + 31 : 0;
                    }

                    var acting = received[id].FindLast(command => command.Tick <= tick);
                    states[id] = model.Step(
                        states[id],
                        tick - acting.Tick < rate.TicksToCover(model.Timeout) ? acting.Command : Vec2.Zero,
                        rate.Dt
                    );
                    wideLimits += limits[id].Margin.X >= 0.1 ? 1 : 0;
                }

                Assert.True(
                    Enumerable.Range(0, 4).All(id => Gaps(states, id).All(gap => gap.Gap >= 0)),
                    $"seed {seed}, tick {tick}"
                );
            }
        }

        Expect.AtLeast(1000, wideLimits);
    }

    [Theory]
    [InlineData(5, true)]
    [InlineData(1, false)]
    public void A_car_has_no_choice_within_reach_of_the_wheelchair(double chairX, bool hasChoice)
    {
        var text =
            $"{{arena: none, wheelchair: {{start: [{chairX}, 0]}}, cars: [{{name: red, start: [0, 0], compute: onboard, behaviour: flock}}]}}";
        var scenario = LabRun.Of(TestEngine.Load(text), VirtualTimeLab.LabWith()).Scenario;
        var poses = new Poses(
            [.. scenario.ListBodies().Take(scenario.Movers).Select(body => body.Start)],
            [.. scenario.UnnamedIds]
        );

        var limits = new Guard(scenario).Filter(poses, [new Vec2(-0.2, 0)], [], stop: false).Limits[0];

        Assert.Equal((new Vec2(-0.2, 0), hasChoice), (limits.Middle, limits.Margin != Vec2.Zero));
    }

    [Fact]
    public void A_car_counts_as_driving_at_any_corner_until_its_limits_have_expired()
    {
        var scenario = LabRun.Of(TestEngine.Load(Room), VirtualTimeLab.LabWith(rest: VirtualTimeLab.Cars)).Scenario;
        var envelope = new StoppingEnvelope(TestEngine.Load(Room).Cars[0], scenario.Rate, scenario.Sensing, isOnboard: true);

        var approaches = Enumerable
            .Range(0, envelope.HoldTicks + 1)
            .Select(tick =>
            {
                var limits = tick == 0 ? new CommandLimits(new Vec2(0.1, 0), new Vec2(0.5, 0.5), Vec2.UnitX) : default;
                envelope.Permit(limits.Corners);
                envelope.Remember(limits.Middle);
                envelope.Observe(default, default);
                return envelope.Approach(-Vec2.UnitX);
            });

        Assert.Equal([.. Enumerable.Repeat(0.4, envelope.HoldTicks), 0], approaches);
    }

    [Fact]
    public void A_car_is_expected_to_move_only_by_the_least_of_its_limits() =>
        Assert.Equal(new Vec2(0, -0.25), new CommandLimits(new Vec2(0.25, -0.75), new Vec2(0.5, 0.5), Vec2.UnitX).Least);

    private static IEnumerable<(double Gap, Vec2 Towards)> Gaps(BodyState[] states, int id) =>
        states
            .Where((_, other) => other != id)
            .Select(other => other.Position - states[id].Position)
            .Select(offset => (offset.Length - 0.3, offset.Unit()))
            .Concat(
                new Vec2[] { new(1, 0), new(-1, 0), new(0, 1), new(0, -1) }.Select(wall =>
                    (1.1 - states[id].Position.Dot(wall), wall)
                )
            );
}
