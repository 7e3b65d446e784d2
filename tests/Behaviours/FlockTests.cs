using SwarmActors.Core.Vehicles;
using Xunit.Abstractions;

namespace SwarmActors.Tests.Behaviours;

[Trait("Tier", "Slow")]
public class FlockTests(ITestOutputHelper output)
{
    private const string OneTick =
        "{duration: 0.01, arena: none, guard: false, defaults: {delay: 0, speed: 1, behaviour: flock}}";

    // A car that need not roll asks for twice the pull.
    [Theory]
    [InlineData(0, 0.7, -1.4)]
    [InlineData(0.3, 0.7, -0.232684825)]
    [InlineData(0.5, 0.7, 0.00056022409)]
    [InlineData(1, 0.7, 0.247446458)]
    [InlineData(1, 1.2, -0.752553542)]
    [InlineData(0.499333333, 0.7, 0)]
    public async Task The_pull_has_the_reference_values(double distance, double balance, double pull)
    {
        var scenario = TestEngine.Load(
            OneTick,
            "cars=[{start: [0, 0]}, {start: [5, 0]}]",
            "defaults.behaviour.scale=0.214",
            $"defaults.behaviour.balance={balance}"
        );
        Expect.Reference(
            pull,
            0,
            (await TestEngine.RunAsync(scenario.WithStart(1, new Vec2(distance, 0)))).Frames[0].Wanted[0] / 2
        );
    }

    [Fact]
    public async Task The_summed_pull_and_the_steering_that_follows_have_the_reference_values()
    {
        const string Cars = "cars=[{start: [0, 0]}, {start: [1, 0]}, {start: [0, 0.5]}]";
        Expect.Reference(0.0892032762, -0.21376038, (await TestEngine.RunAsync(OneTick, Cars)).Frames[0].Wanted[0] / 2);
        Expect.Reference(
            0.685840735,
            -Math.PI / 4,
            (await TestEngine.RunAsync(OneTick, Cars, "defaults.vehicle=ackermann")).Frames[0].Wanted[0]
        );
    }

    [Fact]
    public async Task One_tick_at_full_lock_has_the_reference_values()
    {
        var car = (
            await TestEngine.RunAsync(OneTick, "cars=[{start: [0, 0], velocity: [1, 0], vehicle: ackermann}]", "leader.at=[0, 5]")
        )
            .Frames[1]
            .States[0];
        Expect.Reference(0.98, car.Velocity.Length);
        Expect.Reference(0.0392, car.Heading);
        Expect.Reference(0.00979247143, 0.000384061622, car.Position);
    }

    [Fact]
    public void The_PID_has_the_reference_values_and_a_bounded_integral()
    {
        var pid = new Pid(new HelmSpec(1, 0.5, 0.05), dt: 0.01);
        Expect.Reference(0.201, pid.Next(0.2));
        Expect.Reference(0.26205, pid.Next(0.21));
        Expect.Reference(1 + 0.5 * 0.5, Enumerable.Range(0, 1000).Select(_ => pid.Next(1)).ToList()[^1]);
    }

    [Fact]
    public async Task Unguarded_the_flock_keeps_its_spacing_lag_and_radius()
    {
        foreach (var run in await CrowdMeasures.ForSeedsAsync(20, seed => TestEngine.RunAsync(Published(seed))))
        {
            var (spacing, lag, radius, _) = Averages(run);
            Assert.InRange(spacing, 0.55, 0.72);
            Assert.InRange(lag, 35, 45);
            Assert.InRange(radius, 1.6, 1.8);
            Assert.Equal(0, run.Tally.Contacts);
            Expect.AtLeast(0.1, run.Tally.LeastCarGap);
        }
    }

    [Fact]
    public async Task Integral_steering_cuts_the_lag() =>
        Expect.AtMost(
            Averages(await TestEngine.RunAsync(Published(1))).Lag - 5,
            Averages(await TestEngine.RunAsync(Published(1, "defaults.pid.ki=0.5"))).Lag
        );

    [Fact]
    public async Task Guarded_the_flock_averages_70_cm_a_second_and_lags_under_a_quarter_turn()
    {
        var runs = await CrowdMeasures.ForSeedsAsync(10, seed =>
            TestEngine.RunAsync("flock", $"seed={seed}", $"defaults.jitter={(seed == 1 ? 0 : 0.1)}")
        );
        output.WriteLine(string.Join('\n', runs.Select(run => Averages(run))));
        Assert.All(runs, run => Assert.True(Averages(run) is { Speed: >= 0.7, Lag: > 0 and < 90 } && run.Tally.Contacts == 0));
    }

    [Fact]
    public async Task A_predator_deflects_the_flock_without_a_collision()
    {
        var feared = await ClosestAsync(fear: 1);
        var ignored = await ClosestAsync(fear: 0);
        output.WriteLine($"{feared} {ignored}");
        Expect.AtLeast(0.28, feared);
        Expect.AtMost(0.2, ignored);

        static async Task<double> ClosestAsync(double fear)
        {
            var runs = await CrowdMeasures.ForSeedsAsync(20, seed =>
                TestEngine.RunAsync(
                    Published(seed, "predator.at=[-1.7, 0]", "defaults.behaviour.brake=true", $"defaults.behaviour.fear={fear}")
                )
            );
            Assert.All(runs, run => Expect.AtLeast(0, run.Tally.LeastCarGap));
            return runs.Select(run =>
                    run.Frames.SelectMany(frame => frame.States.Take(4)).Min(car => (car.Position - new Vec2(-1.7, 0)).Length)
                )
                .Order()
                .ElementAt(9);
        }
    }

    [Fact]
    public async Task Zero_turn_cars_flock_from_random_starts() =>
        Assert.All(
            await CrowdMeasures.ForSeedsAsync(5, seed =>
                TestEngine.RunAsync(
                    "flock",
                    "defaults.vehicle=differential",
                    "leader.speed=0.5",
                    CrowdMeasures.Scatter(new Random(seed), 4, within: 2.6, apart: 0.6)
                )
            ),
            run =>
                Assert.True(
                    Averages(run) is { Lag: > 0 and < 90, Spacing: > 0.47 } && run.Tally.Contacts == 0,
                    $"{Averages(run)}"
                )
        );

    [Theory]
    [InlineData("ackermann")]
    [InlineData("differential")]
    [InlineData("mecanum")]
    public async Task A_car_stays_within_2_m_and_keeps_driving(string vehicle) =>
        Assert.All(
            await CrowdMeasures.ForSeedsAsync(20, seed =>
                TestEngine.RunAsync(
                    "stay-within",
                    "guard=false",
                    "defaults.delay=0",
                    $"cars.red.vehicle={vehicle}",
                    $"cars.red.start={new Random(seed).Within(1)}",
                    $"cars.red.heading_deg={seed * 17}"
                )
            ),
            run =>
            {
                Expect.AtMost(2, run.StatesOf(0).Max(car => car.Position.Length));
                Expect.AtLeast(0.6, run.StatesOf(0).Average(car => car.Velocity.Length));
            }
        );

    /// <summary>The model's own scene: no guard, no delay, and starts moved by up to 0.1 m and 0.2 rad.</summary>
    private static Scenario Published(int seed, params string[] changes)
    {
        var random = new Random(seed);
        var headings = Enumerable
            .Range(0, 4)
            .Select(car => $"cars[{car}].heading_deg={90 + random.Within(0.2).X * 180 / Math.PI}");
        return TestEngine.Load(
            "flock",
            [
                "guard=false",
                "defaults.delay=0",
                "defaults.behaviour=flock",
                $"seed={seed}",
                "defaults.jitter=0.1",
                .. headings,
                .. changes,
            ]
        );
    }

    /// <summary>From 30 to 60 s. The lag is the centroid's behind the leader, in degrees.</summary>
    private static (double Spacing, double Lag, double Radius, double Speed) Averages(Trace run)
    {
        var times = Enumerable.Range(300, 301).Select(tenth => tenth / 10.0).ToList();
        return (
            times.Average(t => run.CarsAt(t).NearestDistances().Average()),
            times.Average(t => Math.IEEERemainder(run.At(t).States[4].Position.Angle - run.CarsAt(t).Mean().Angle, Math.Tau))
                * 180
                / Math.PI,
            times.Average(t => run.CarsAt(t).Mean().Length),
            times.Average(t => run.At(t).States.Take(4).Average(car => car.Velocity.Length))
        );
    }
}
