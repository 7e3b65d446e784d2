using SwarmActors.Core.Bodies;
using SwarmActors.Core.Geometry;
using SwarmActors.Core.Maths;
using SwarmActors.Core.Scripts;
using SwarmActors.Core.Setup;
using SwarmActors.Core.Tracking;

namespace SwarmActors.Gateways.Simulation;

/// <summary>Measures the simulated bodies' poses once per tick, with the slight noise that any measurement has.</summary>
internal sealed class SimulatedTracker(Scenario scenario, Sensing sensing)
{
    private const double Jitter = 1e-5;

    private readonly BodyState[] _lastStates = [.. scenario.ListBodies().Take(scenario.Movers).Select(body => body.Start)];

    public Readings Read(int tick, Poses truth)
    {
        var sightings = ImmutableArray.CreateBuilder<Sighting>(sensing.Bodies.Length);
        var rate = scenario.Rate;

        // The tracker was on before the run began, so velocities are known from the first tick.
        for (var ticksAgo = tick == 0 ? rate.TicksToCover(Sensing.Window) + 1 : 0; ticksAgo >= 0; ticksAgo--)
        {
            foreach (var id in sensing.Bodies)
            {
                if (truth.Absent.Contains(id))
                    continue;
                var state = _lastStates[id] =
                    id < scenario.Cars.Length ? truth.States[id] : Ride.Turning(_lastStates[id], truth.States[id], rate.Dt);
                var random = SeededRandom.For(scenario.Seed, id, RandomPurpose.Tracker, tick - ticksAgo);
                var position =
                    state.Position
                    - state.Velocity * rate.SecondsIn(ticksAgo)
                    + new Vec2(random.Between(-Jitter, Jitter), random.Between(-Jitter, Jitter));
                sightings.Add(new Sighting(id, rate.SecondsIn(tick - ticksAgo), position, state.Heading, new Vec3(0, 0, 1)));
            }
        }

        return new Readings(rate.SecondsIn(tick), sightings.DrainToImmutable(), Armed: true, [], []);
    }
}
