using SwarmActors.Core.Bodies;
using SwarmActors.Core.Runs;
using SwarmActors.Core.Setup;

namespace SwarmActors.Studies.Metrics;

/// <summary>Counts contacts by kind and by who was closing, each once, as it begins.</summary>
internal sealed class ContactCounts(ImmutableArray<Body> bodies)
{
    private readonly List<(BodyKind? With, bool AtFault)> _ofCars = [];
    private readonly HashSet<int> _touched = [];

    public int ChairIntoWalls { get; private set; }

    public int ChairIntoObstacles { get; private set; }

    /// <param name="with">Null for a wall.</param>
    public int OfCars(bool atFault, Func<BodyKind?, bool> with) =>
        _ofCars.Count(touch => touch.AtFault == atFault && with(touch.With));

    public void Note(Frame frame, Scenario now)
    {
        foreach (var (_, other, atFault) in frame.Notes.Contacts)
            _ofCars.Add((other is { } id ? bodies[id].Kind : null, atFault));
        if (now.Wheelchair is not { } chair)
            return;

        // The run's checker watches only cars. A chair that is a box counts here as the disc within it.
        var place = frame.States[now.Cars.Length].Position;
        var radius = -chair.Shape.ClearanceOf(default).Distance - 1e-6;
        ChairIntoWalls += Begins(-1, now.Walls?.DistanceFrom(place, atMost: radius + 1) < radius);
        for (var id = now.Cars.Length; id < bodies.Length; id++)
        {
            if (bodies[id].Kind != BodyKind.Obstacle || frame.Notes.Absent.Contains(id))
                continue;
            var state =
                id < now.Movers ? frame.States[id] : bodies[id].Start with { Position = now.Obstacles[id - now.Movers].At };
            ChairIntoObstacles += Begins(id, bodies[id].ShapeAt(state).ClearanceOf(place - state.Position).Distance < radius);
        }
    }

    private int Begins(int body, bool touches)
    {
        if (touches)
            return _touched.Add(body) ? 1 : 0;
        _touched.Remove(body);
        return 0;
    }
}
