using ScottPlot;
using SwarmActors.Core.Bodies;
using SwarmActors.Core.Geometry;
using SwarmActors.Core.Runs;
using SwarmActors.Core.Setup;

namespace SwarmActors.Studies.Plots;

/// <summary>A run thinned to what a picture can show, so that memory does not grow with its length.</summary>
public sealed class Tracks
{
    private const int MostPointsPerBody = 5000;
    private const int LeastPointsPerBody = 50;
    private const int MostPoints = 300_000;

    // With more cars than this, names and time dots would hide the paths.
    private const int MostLabelled = 8;

    /// <param name="ticks">The number of the last frame.</param>
    /// <param name="from">Seconds before which nothing is drawn.</param>
    /// <param name="to">Seconds after which nothing is drawn.</param>
    public Tracks(Scenario scenario, int ticks, IEnumerable<Frame> frames, double from = 0, double to = double.PositiveInfinity)
    {
        var bodies = scenario.ListBodies();
        var all = bodies.Zip(PlotStyle.ColoursOf(bodies), (body, colour) => new Track(body, colour, [])).ToImmutableArray();
        var first = Math.Min(ticks, scenario.Rate.TicksToCover(from));
        var last = to < scenario.Rate.SecondsIn(ticks) ? scenario.Rate.TicksToCover(to) : ticks;
        var stride = 1 + (last - first) / Math.Clamp(MostPoints / scenario.Movers, LeastPointsPerBody, MostPointsPerBody);
        foreach (var frame in frames.SkipWhile(frame => frame.Tick < first).TakeWhile(frame => frame.Tick <= last))
        {
            var time = scenario.Rate.SecondsIn(frame.Tick);
            Contacts.AddRange(
                frame.Notes.Contacts.Select(contact => (new Moment(time, frame.States[contact.Car]), contact.AtFault))
            );
            foreach (
                var id in (frame.Tick - first) % stride == 0 || frame.Tick == last
                    ? Enumerable.Range(0, scenario.Movers).Except(frame.Notes.Absent)
                    : []
            )
            {
                all[id].Moments.Add(new Moment(time, frame.States[id]));
            }
        }

        Scenario = scenario;
        From = scenario.Rate.SecondsIn(first);
        To = scenario.Rate.SecondsIn(last);
        Movers = [.. all[..scenario.Movers].Where(track => track.Moments.Count > 0)];
        Fixed = all[scenario.Movers..];
        var discs = Movers.SelectMany(track => track.Moments.Select(moment => (moment.State.Position, track.Body.Shape.Extent)));
        Bounds = PlotStyle.BoundsOf(scenario, discs.DefaultIfEmpty((bodies[0].Start.Position, 0)));
    }

    public Scenario Scenario { get; }

    public ImmutableArray<Track> Movers { get; }

    public ImmutableArray<Track> Fixed { get; }

    public List<(Moment Where, bool AtFault)> Contacts { get; } = [];

    public double From { get; }

    public double To { get; }

    public Bounds Bounds { get; }

    public bool IsLabelled(Track track) =>
        track.Body.Kind == BodyKind.Car
            ? Scenario.Cars.Length <= MostLabelled
            : track.Body.Kind is not (BodyKind.Arm or BodyKind.Person);

    public float WidthOf(Track track) =>
        track.Body.Kind switch
        {
            BodyKind.Wheelchair => 4,
            BodyKind.Car => Scenario.Cars.Length <= MostLabelled ? 2.5f : 1,
            _ => 1.5f,
        };
}

public sealed record Track(Body Body, Color Colour, List<Moment> Moments)
{
    public IEnumerable<Vec2> OutlineAt(BodyState state) => PlotStyle.OutlineOf(Body.ShapeAt(state), state.Position);
}

public readonly record struct Moment(double Time, BodyState State);
