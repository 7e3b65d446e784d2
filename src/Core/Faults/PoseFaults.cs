using SwarmActors.Core.Geometry;
using SwarmActors.Core.Maths;
using SwarmActors.Core.Setup;
using SwarmActors.Core.Tracking;

namespace SwarmActors.Core.Faults;

/// <summary>Injects faults into measured poses between a tracker, real or simulated, and the estimator.</summary>
public sealed class PoseFaults(long seed, TickRate rate)
{
    // Radians of heading noise for each metre of position noise, as for markers 0.2 m apart.
    private const double HeadingNoisePerMetre = 5;

    // For each body, the pose that a freeze repeats and the tick in which that pose arrives. A repeat must not arrive before the
    // original, since it could not be told from a measurement.
    private readonly Dictionary<int, (Sighting Seen, int Due)> _newest = [];
    private readonly PriorityQueue<Sighting, (int Due, double Time, int Body)> _inFlight = new();

    public ImmutableArray<Sighting> Apply(ImmutableArray<Sighting> sightings, ImmutableArray<Strike> strikes, int tick)
    {
        foreach (var original in sightings)
        {
            // Faults do not affect poses that were captured before the run began.
            var activeStrikes = original.Time < 0 ? [] : strikes;
            var seen = Corrupt(original, activeStrikes, tick);
            var due = tick + rate.TicksToCover(activeStrikes.On(seen.Body, FaultKind.PoseDelay)?.Amount ?? 0);
            if (activeStrikes.Has(seen.Body, FaultKind.PoseLoss))
                continue;
            if (activeStrikes.Has(seen.Body, FaultKind.PoseFreeze) && _newest.TryGetValue(seen.Body, out var frozen))
            {
                seen = frozen.Seen with { Time = seen.Time };
                due = Math.Max(due, frozen.Due);
            }
            else
            {
                _newest[seen.Body] = (seen, due);
            }

            _inFlight.Enqueue(seen, (due, seen.Time, seen.Body));
        }

        var arrived = ImmutableArray.CreateBuilder<Sighting>(sightings.Length);
        while (_inFlight.TryPeek(out _, out var next) && next.Due <= tick)
            arrived.Add(_inFlight.Dequeue());
        return arrived.DrainToImmutable();
    }

    private Sighting Corrupt(Sighting seen, ImmutableArray<Strike> strikes, int tick)
    {
        if (strikes.On(seen.Body, FaultKind.PoseSwap) is { } swap)
            seen = seen with { Body = (int)swap.Amount };
        if (strikes.Has(seen.Body, FaultKind.PoseFlip))
            seen = seen with { Heading = PortableMath.Wrap(seen.Heading + Math.PI) };
        if (strikes.On(seen.Body, FaultKind.PoseNoise) is not { } noise)
            return seen;

        var random = noise.Dice(seed, tick);
        return seen with
        {
            Position =
                seen.Position
                + Vec2.FromAngle(random.Between(-Math.PI, Math.PI)) * (noise.Amount * Math.Sqrt(random.Between(0, 1))),
            Heading = PortableMath.Wrap(seen.Heading + HeadingNoisePerMetre * random.Between(-noise.Amount, noise.Amount)),
        };
    }
}
