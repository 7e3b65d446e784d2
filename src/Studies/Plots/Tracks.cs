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

    /// <param name="ticks">The number of the last frame.</param>
    public Tracks(Scenario scenario, int ticks, IEnumerable<Frame> frames)
    {
        Scenario = scenario;
        Bodies = scenario.ListBodies();
        Paths = [.. Enumerable.Range(0, scenario.Movers).Select(_ => new List<TimedPoint>())];
        var stride = 1 + ticks / Math.Clamp(MostPoints / scenario.Movers, LeastPointsPerBody, MostPointsPerBody);
        foreach (var frame in frames)
        {
            Seconds = scenario.Rate.SecondsIn(frame.Tick);
            foreach (var contact in frame.Notes.Contacts)
                Contacts.Add((new TimedPoint(Seconds, frame.States[contact.Car].Position), contact.AtFault));
            for (var id = 0; id < Paths.Length && (frame.Tick % stride == 0 || frame.Tick == ticks); id++)
                Paths[id].Add(new TimedPoint(Seconds, frame.States[id].Position));
        }

        // A run that was cut short before its first tick still shows where everyone stood.
        foreach (var (path, body) in Paths.Zip(Bodies).Where(pair => pair.First.Count == 0))
            path.Add(new TimedPoint(0, body.Start.Position));

        var points = Paths.SelectMany((path, id) => path.Select(point => (point.Position, Bodies[id].Shape.Extent)));
        Bounds = Bounds.Around(scenario, points);
    }

    public Scenario Scenario { get; }

    public ImmutableArray<Body> Bodies { get; }

    public ImmutableArray<List<TimedPoint>> Paths { get; }

    public List<(TimedPoint Where, bool AtFault)> Contacts { get; } = [];

    public double Seconds { get; }

    public Bounds Bounds { get; }
}

/// <summary>The part of the floor that a picture shows.</summary>
public readonly record struct Bounds(Vec2 Low, Vec2 High)
{
    // Metres around what there is to see, on an open floor.
    private const double Margin = 0.5;

    public Vec2 Size => High - Low;

    public Vec2 Centre => (Low + High) / 2;

    /// <summary>Anticlockwise from the lower left.</summary>
    public ImmutableArray<Vec2> Corners => [Low, new(High.X, Low.Y), High, new(Low.X, High.Y)];

    public static Bounds Of(Arena arena) => new(new Vec2(arena.Width, arena.Height) / -2, new Vec2(arena.Width, arena.Height) / 2);

    /// <summary>Bounds that hold the discs, and the scenario's walls or else its obstacles and goals.</summary>
    public static Bounds Around(Scenario scenario, IEnumerable<(Vec2 Centre, double Radius)> discs)
    {
        var (margin, scenery) = scenario.Arena is { } arena
            ? (0, Of(arena).Corners.Select(corner => (corner, 0.0)))
            : (Margin, scenario.Obstacles.Select(o => (o.At, o.Shape.Extent)).Concat(scenario.Cars.SelectMany(car => car.Goals).Select(goal => (goal, 0.0))));
        Vec2 low = new(double.MaxValue, double.MaxValue), high = -low;
        foreach (var (centre, radius) in discs.Concat(scenery))
        {
            low = new Vec2(Math.Min(low.X, centre.X - radius - margin), Math.Min(low.Y, centre.Y - radius - margin));
            high = new Vec2(Math.Max(high.X, centre.X + radius + margin), Math.Max(high.Y, centre.Y + radius + margin));
        }

        return new Bounds(low, high);
    }
}
