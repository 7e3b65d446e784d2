using SwarmActors.Core.Bodies;
using SwarmActors.Core.Geometry;
using SwarmActors.Core.Maths;
using SwarmActors.Core.Scripts;
using SwarmActors.Core.Setup;
using SwarmActors.Core.Tracking;

namespace SwarmActors.Gateways.Simulation;

/// <summary>Sights simulated bodies once a tick, with the slight jitter that any measurement has.</summary>
internal sealed class SimulatedTracker(Scenario scenario, Sensing sensing)
{
    private const double Jitter = 1e-5;

    private readonly BodyState[] _seen = [.. scenario.ListBodies().Take(scenario.Movers).Select(body => body.Start)];

    public Readings Read(int tick, Poses truth)
    {
        var sightings = ImmutableArray.CreateBuilder<Sighting>(sensing.Bodies.Length);
        var rate = scenario.Rate;

        // The tracker was on before the run began, so velocities are known from the first tick.
        for (var ago = tick == 0 ? rate.TicksToCover(Sensing.Window) + 1 : 0; ago >= 0; ago--)
        {
            foreach (var id in sensing.Bodies)
            {
                if (truth.Absent.Contains(id))
                    continue;
                var state = _seen[id] =
                    id < scenario.Cars.Length ? truth.States[id] : Ride.Turning(_seen[id], truth.States[id], rate.Dt);
                var dice = SeededRandom.For(scenario.Seed, id, RandomPurpose.Tracker, tick - ago);
                var position =
                    state.Position
                    - state.Velocity * rate.SecondsIn(ago)
                    + new Vec2(dice.Between(-Jitter, Jitter), dice.Between(-Jitter, Jitter));
                sightings.Add(new Sighting(id, rate.SecondsIn(tick - ago), position, state.Heading, new Vec3(0, 0, 1)));
            }
        }

        return new Readings(rate.SecondsIn(tick), sightings.DrainToImmutable(), Armed: true, [], []);
    }
}
