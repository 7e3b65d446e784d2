using SwarmActors.Checker;
using SwarmActors.Core.Safety;
using SwarmActors.Gateways.Simulation;

namespace SwarmActors.Tests.Safety;

/// <summary>The guard and the simulated car alone, with commands lost between them.</summary>
[Trait("Tier", "Slow")]
public class LossyLinkTests
{
    private const string OneCar = "{arena: none, cars: [{start: [0, 0]}]}";

    [Fact]
    public void A_simulated_car_obeys_20_ms_late_speeds_up_at_its_limit_and_brakes_100_ms_after_the_last_command()
    {
        var scenario = TestEngine.Load(OneCar);
        var room = new Simulator(scenario);
        room.Send(new Guard(scenario).Filter(room.Track(0), [new Vec2(1, 0)], joints: [], stop: false));

        var speeds = Enumerable.Range(1, 23).Select(tick => Math.Round(room.Track(tick).States[0].Velocity.X * 100));
        Assert.Equal([0, 0, 2, 4, 6, 8, 10, 12, 14, 16, 18, 20, 18, 16, 14, 12, 10, 8, 6, 4, 2, 0, 0], speeds);
    }

    [Fact]
    public void An_ideal_car_takes_any_velocity_at_once()
    {
        var scenario = TestEngine.Load(OneCar, "defaults.vehicle=ideal");
        var room = new Simulator(scenario);
        room.Send(new Guard(scenario).Filter(room.Track(0), [new Vec2(3, 4)], joints: [], stop: false));
        Assert.Equal(new BodyState(new(0.03, 0.04), 0, new(3, 4)), room.Track(1).States[0]);
    }

    [Theory]
    [InlineData("mecanum")]
    [InlineData("ackermann")]
    [InlineData("differential")]
    public void Cars_that_chase_their_targets_are_never_at_fault_though_commands_are_lost(string vehicle) =>
        Assert.All(Enumerable.Range(1, 30), seed => Assert.Equal(0, FaultsWhileChasing(seed, vehicle)));

    private static int FaultsWhileChasing(int seed, string vehicle)
    {
        var scenario = RammingScenario.For(seed, "obstacles=[]", $"defaults.vehicle={vehicle}");
        var random = new Random(seed);
        var guard = new Guard(scenario);
        var checker = new ContactChecker(
            new CheckerScene([.. scenario.Cars.Select(car => car.Radius)], [new CheckerShape(0, 0, 0.45)], [], (6.1, 6.7))
        );

        // A room for each car gives each its own losses.
        var rooms = scenario.Cars.Select(_ => new Simulator(scenario)).ToArray();
        var deafUntil = new int[rooms.Length];
        var faults = 0;
        for (var tick = 0; tick < scenario.LastTick; tick++)
        {
            ImmutableArray<BodyState> states =
            [
                .. rooms.Select((room, id) => room.Track(tick).States[id]),
                rooms[0].Track(tick).States[8],
            ];
            faults += checker
                .Check([.. states.Select(s => new BodySample(s.Position.X, s.Position.Y, s.Velocity.X, s.Velocity.Y))])
                .Count(touch => touch.AtFault);

            var targets = rooms.Select(
                (_, id) =>
                    id < 4 ? states[8].Position + states[8].Velocity * (0.3 * id) : states[(id + tick / 300 + 1) % 8].Position
            );
            var commands = guard.Filter(
                new Poses(states, []),
                [.. targets.Select((target, id) => Chase(states[id], target, tick / 170 + id))],
                joints: [],
                stop: false
            );
            for (var id = 0; id < rooms.Length; id++)
            {
                deafUntil[id] = random.Next(200) == 0 ? tick + random.Next(50) : deafUntil[id];
                if (tick >= deafUntil[id] && random.NextDouble() > 0.3)
                    rooms[id].Send(commands);
            }
        }

        return faults;

        // Flat out, and for a car that rolls, backwards part of the time.
        Vec2 Chase(BodyState car, Vec2 target, int phase) =>
            vehicle == "mecanum"
                ? (target - car.Position) * 100
                : new Vec2(
                    phase % 4 == 0 ? -1 : 1,
                    10 * Math.IEEERemainder((target - car.Position).Angle - car.Heading, Math.Tau)
                );
    }
}
