using SwarmActors.Core.Geometry;
using SwarmActors.Core.Maths;
using SwarmActors.Core.Setup;
using SwarmActors.Core.Tracking;

namespace SwarmActors.Core.Faults;

/// <summary>Spoils sightings on their way from a tracker, real or simulated, to the estimator.</summary>
public sealed class PoseFaults(long seed, TickRate rate)
{
    // Radians of noise for each metre of it: that of markers 0.2 m apart.
    private const double Leverage = 5;

    // What a freeze repeats, and when that arrives. A repeat never comes first: it could not be told from a measurement.
    private readonly Dictionary<int, (Sighting Seen, int Due)> _newest = [];
    private readonly PriorityQueue<Sighting, (int Due, double Time, int Body)> _onTheWay = new();

    public ImmutableArray<Sighting> Apply(ImmutableArray<Sighting> sightings, ImmutableArray<Strike> strikes, int tick)
    {
        foreach (var original in sightings)
        {
            // What was captured before the run began is beyond its faults.
            var struck = original.Time < 0 ? [] : strikes;
            var seen = Spoil(original, struck, tick);
            var due = tick + rate.TicksToCover(struck.On(seen.Body, FaultKind.PoseDelay)?.Amount ?? 0);
            if (struck.Has(seen.Body, FaultKind.PoseLoss))
                continue;
            if (struck.Has(seen.Body, FaultKind.PoseFreeze) && _newest.TryGetValue(seen.Body, out var frozen))
            {
                seen = frozen.Seen with { Time = seen.Time };
                due = Math.Max(due, frozen.Due);
            }
            else
            {
                _newest[seen.Body] = (seen, due);
            }

            _onTheWay.Enqueue(seen, (due, seen.Time, seen.Body));
        }

        var arrived = ImmutableArray.CreateBuilder<Sighting>(sightings.Length);
        while (_onTheWay.TryPeek(out _, out var next) && next.Due <= tick)
            arrived.Add(_onTheWay.Dequeue());
        return arrived.DrainToImmutable();
    }

    private Sighting Spoil(Sighting seen, ImmutableArray<Strike> strikes, int tick)
    {
        if (strikes.On(seen.Body, FaultKind.PoseSwap) is { } swap)
            seen = seen with { Body = (int)swap.Amount };
        if (strikes.Has(seen.Body, FaultKind.PoseFlip))
            seen = seen with { Heading = PortableMath.Wrap(seen.Heading + Math.PI) };
        if (strikes.On(seen.Body, FaultKind.PoseNoise) is not { } noise)
            return seen;

        var dice = noise.Dice(seed, tick);
        return seen with
        {
            Position =
                seen.Position + Vec2.FromAngle(dice.Between(-Math.PI, Math.PI)) * (noise.Amount * Math.Sqrt(dice.Between(0, 1))),
            Heading = PortableMath.Wrap(seen.Heading + Leverage * dice.Between(-noise.Amount, noise.Amount)),
        };
    }
}
