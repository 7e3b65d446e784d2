using SwarmActors.Core.Safety;

namespace SwarmActors.Tests.Safety;

public class BroadPhaseTests
{
    [Fact]
    public void A_constraint_that_the_broad_phase_leaves_out_would_have_passed_the_command()
    {
        var scenario = TestEngine.Load(
            """
            cars:
              - {start: [-2, 0]}
              - {start: [-1, 0], max_speed: 3, max_accel: 0.5, delay: 0.15}
              - {start: [0, 0], vehicle: ideal}
              - {start: [1, 0], vehicle: ackermann}
              - {start: [2, 0], vehicle: differential}
            """
        );
        var random = new Random(1);
        var constraints = new VelocityConstraints();
        var spared = 0;
        var refused = 0;
        for (var trial = 0; trial < 50_000; trial++)
        {
            var car = UnderWay();
            var other = UnderWay();
            var at = Around(2 * (0.3 + car.Reach + other.Reach));
            var command = car.Vehicle.Limit(car.SentAgo(1) + Around(random.Next(2)));
            var claims = new StoppingDisc[] { new(at.X, at.Y, 0.15 + other.Reach) };
            var broadPhase = new BroadPhase(car, Vec2.Zero, 0.15, command);
            constraints.Reset(car, command);
            constraints.Add(Clearance.FromDisc(-at, 0.15), 0.15, other);

            var isSpared = broadPhase.MayBind([0], claims, cars: 1, new int[1]) < broadPhase.InRange([0], claims, new int[1]);

            Assert.True(!isSpared || constraints.Passes(command), $"trial {trial}");
            spared += isSpared ? 1 : 0;
            refused = refused + (constraints.Passes(command) ? 0 : 1);
        }

        Assert.All([spared, refused], count => Expect.AtLeast(5000, count));

        Vec2 Around(double most) => Vec2.FromAngle(random.NextDouble() * Math.Tau) * (most * random.NextDouble());

        StoppingEnvelope UnderWay()
        {
            var stoppingEnvelope = new StoppingEnvelope(scenario.Cars[random.Next(5)], scenario.Rate, sensing: null);
            var course = Around(2);
            var unrest = random.Next(3) * 0.3;
            for (var tick = 0; tick < stoppingEnvelope.HoldTicks; tick++)
            {
                stoppingEnvelope.Remember(
                    random.Next(10) == 0 ? Vec2.Zero : stoppingEnvelope.Vehicle.Limit(course + Around(unrest))
                );
            }

            var velocity = (course + Around(unrest)).Cap(stoppingEnvelope.Vehicle.MaxSpeed);
            stoppingEnvelope.Observe(new BodyState(Vec2.Zero, velocity.Angle, velocity), default);
            return stoppingEnvelope;
        }
    }
}
