using SwarmActors.Core.Bodies;
using SwarmActors.Core.Runs;
using SwarmActors.Core.Setup;

namespace SwarmActors.Studies.Metrics;

/// <summary>Counts contacts by kind and by who was closing, each once, as it begins.</summary>
internal sealed class ContactCounts(ImmutableArray<Body> bodies)
{
    private readonly List<(BodyKind? With, bool AtFault)> _carContacts = [];
    private readonly HashSet<int> _touchingChair = [];

    public int ChairIntoWalls { get; private set; }

    public int ChairIntoObstacles { get; private set; }

    /// <param name="with">Null for a wall.</param>
    public int OfCars(bool atFault, Func<BodyKind?, bool> with) =>
        _carContacts.Count(contact => contact.AtFault == atFault && with(contact.With));

    public void Note(Frame frame, Scenario scenario)
    {
        foreach (var (_, other, atFault) in frame.Notes.Contacts)
            _carContacts.Add((other is { } id ? bodies[id].Kind : null, atFault));
        if (scenario.Wheelchair is not { } chair)
            return;

        // The run's contact checker covers only cars, so the wheelchair is checked here. A box-shaped one is treated as its
        // inscribed disc.
        var position = frame.States[scenario.Cars.Length].Position;
        var radius = -chair.Shape.ClearanceOf(default).Distance - 1e-6;
        ChairIntoWalls += CountIfNew(-1, scenario.Walls?.DistanceFrom(position, atMost: radius + 1) < radius);
        for (var id = scenario.Cars.Length; id < bodies.Length; id++)
        {
            if (bodies[id].Kind != BodyKind.Obstacle || frame.Notes.Absent.Contains(id))
                continue;
            var state =
                id < scenario.Movers
                    ? frame.States[id]
                    : bodies[id].Start with
                    {
                        Position = scenario.Obstacles[id - scenario.Movers].At,
                    };
            ChairIntoObstacles += CountIfNew(
                id,
                bodies[id].ShapeAt(state).ClearanceOf(position - state.Position).Distance < radius
            );
        }
    }

    /// <summary>Returns 1 if a contact with the body begins in this frame, and otherwise 0. The walls are body -1.</summary>
    private int CountIfNew(int body, bool touches)
    {
        if (touches)
            return _touchingChair.Add(body) ? 1 : 0;
        _touchingChair.Remove(body);
        return 0;
    }
}
