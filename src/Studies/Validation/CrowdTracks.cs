using SwarmActors.Core.Bodies;
using SwarmActors.Core.Geometry;

namespace SwarmActors.Studies.Validation;

/// <summary>Everyone's state at even times, and the pedestrian field's measures of that.</summary>
/// <param name="Samples">By time, and then by person.</param>
internal sealed record CrowdTracks(double Interval, ImmutableArray<ImmutableArray<BodyState>> Samples)
{
    /// <summary>Weidmann's speed in m/s at so many people per m².</summary>
    public static double WeidmannSpeed(double density) => CrowdScene.FreeSpeed * (1 - Math.Exp(-1.913 * (1 / density - 1 / 5.4)));

    /// <summary>
    /// The order of lanes along x, from 0 for an even mixture to 1: the mean over people of the squared surplus of one direction among
    /// the others in their lane.
    /// </summary>
    /// <param name="directions">1 or −1, by person.</param>
    public static double LaneOrder(ImmutableArray<BodyState> states, ImmutableArray<int> directions, double halfWidth) =>
        states
            .Index()
            .Average(person =>
            {
                var lane = directions.Where(
                    (_, other) => other != person.Index && Math.Abs(states[other].Position.Y - person.Item.Position.Y) < halfWidth
                );
                return Math.Pow(lane.DefaultIfEmpty().Average(), 2);
            });

    /// <summary>When each person who does so first gets to a place, in seconds and in order.</summary>
    public List<double> Arrivals(Func<Vec2, bool> isThere) =>
        [
            .. from person in Enumerable.Range(0, Samples[0].Length)
            let sample = Samples.TakeWhile(states => !isThere(states[person].Position)).Count()
            where sample < Samples.Length
            orderby sample
            select sample * Interval,
        ];

    /// <summary>People a second who get to a place, from the first tenth of the crowd to the last. It is null if the crowd does not get there.</summary>
    public double? Flow(Func<Vec2, bool> isThere)
    {
        var (times, first, last) = (Arrivals(isThere), Samples[0].Length / 10, Samples[0].Length - 1 - Samples[0].Length / 10);
        return times.Count > last ? (last - first) / (times[last] - times[first]) : null;
    }

    /// <summary>The mean people per m² in an area, and their mean speed along x, from a time on.</summary>
    public (double Density, double Speed) In(Func<Vec2, bool> area, double squareMetres, double fromSeconds)
    {
        var samples = Samples[(int)Math.Round(fromSeconds / Interval)..];
        var inside = samples.SelectMany(states => states).Where(state => area(state.Position)).ToList();
        return (
            inside.Count / (samples.Length * squareMetres),
            inside.Select(state => state.Velocity.X).DefaultIfEmpty().Average()
        );
    }

    public int MostIn(Func<Vec2, bool> area) => Samples.Max(states => states.Count(state => area(state.Position)));
}
