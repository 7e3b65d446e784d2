using SwarmActors.Core.Bodies;
using SwarmActors.Core.Geometry;
using SwarmActors.Core.Setup;

namespace SwarmActors.Gateways.Simulation;

/// <summary>Moves each of two overlapping cars away from the other by half of the overlap.</summary>
internal sealed class OverlapResolver(Scenario scenario)
{
    // Metres of overlap that are left, so that the checker still sees the contact.
    private const double ResidualOverlap = 4e-9;

    private readonly NeighbourLists _near = new(
        [.. scenario.Cars.Select(car => car.Radius)],
        [.. scenario.Cars.Select(_ => 0.0)]
    );

    public void Resolve(BodyState[] states, Func<int, bool> isPresent)
    {
        var before = states.Take(scenario.Cars.Length).Select(state => state.Position).ToArray();
        _near.Update(before, before);
        foreach (var id in Enumerable.Range(0, before.Length).Where(isPresent))
        {
            foreach (var other in _near[id].Where(other => other > id && isPresent(other)))
            {
                var (gap, away) = Clearance.FromDisc(
                    before[other] - before[id],
                    scenario.Cars[id].Radius + scenario.Cars[other].Radius
                );
                var half = away * (Math.Max(0, -gap - ResidualOverlap) / 2);
                states[id] = states[id] with { Position = states[id].Position - half };
                states[other] = states[other] with { Position = states[other].Position + half };
            }
        }
    }
}
