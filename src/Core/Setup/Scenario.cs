using MessagePack;
using SwarmActors.Core.Arms;
using SwarmActors.Core.Bodies;
using SwarmActors.Core.Controllers;
using SwarmActors.Core.Cues;
using SwarmActors.Core.Faults;
using SwarmActors.Core.Geometry;
using SwarmActors.Core.Maps;
using SwarmActors.Core.Planning;
using SwarmActors.Core.Scripts;
using SwarmActors.Core.Tracking;

namespace SwarmActors.Core.Setup;

/// <summary>
/// Everything that a run needs, with nothing left to look up: defaults are filled in, crowds are placed, the timeline is
/// split among its cars, and maps and drives are loaded. It is stored in the run's file.
/// </summary>
/// <param name="Arena">Null for a map or an open floor.</param>
/// <param name="Scripted">The wheelchair first, if there is one.</param>
/// <param name="Obstacles">The fixed ones.</param>
/// <param name="ResolveOverlaps">Whether the simulator pushes overlapping cars apart.</param>
/// <param name="Sensing">Null if the state of every body is known exactly.</param>
[MessagePackObject]
public sealed record Scenario(
    [property: Key(0)] string Name,
    [property: Key(1)] long Seed,
    [property: Key(2)] TickRate Rate,
    [property: Key(3)] double Duration,
    [property: Key(4)] bool UntilArrived,
    [property: Key(5)] bool Guarded,
    [property: Key(6)] Arena? Arena,
    [property: Key(7)] ImmutableArray<CarSpec> Cars,
    [property: Key(8)] ImmutableArray<ScriptedBody> Scripted,
    [property: Key(9)] ImmutableArray<ObstacleSpec> Obstacles,
    [property: Key(10)] GridMap? Map,
    [property: Key(11)] ArmSpec? Arm,
    [property: Key(12)] bool ResolveOverlaps,
    [property: Key(13)] Sensing? Sensing = null,
    [property: Key(14)] Safeguards Disabled = Safeguards.None
)
{
    [Key(16)]
    public FaultBounds Bounds
    {
        get => field ?? FaultBounds.Usual;
        init;
    }

    /// <summary>The run's labels in a study, such as its participant and condition.</summary>
    [Key(17)]
    public IReadOnlyDictionary<string, string> Labels
    {
        get => field ?? ImmutableDictionary<string, string>.Empty;
        init;
    }

    /// <summary>Where the wheelchair is to go, if anywhere.</summary>
    [Key(18)]
    public Spot? ChairGoal { get; init; }

    /// <summary>Whether a run that lasts until the cars have arrived also waits for that.</summary>
    [Key(19)]
    public bool AwaitsChair { get; init; }

    /// <summary>Whether it only readies a lab's cars, which then stand where they are told, however near the wheelchair is.</summary>
    [Key(20)]
    public bool IsPreparation { get; init; }

    /// <summary>The wheelchair's, if it has one.</summary>
    [Key(21)]
    public Lidar? Lidar { get; init; }

    /// <summary>The name of what stands between a simulated wheelchair's joystick and its motors, if anything does.</summary>
    [Key(22)]
    public string? Assist { get; init; }

    /// <summary>Whether the cars' behaviours get no announcement from the wheelchair. The guard sees it all the same.</summary>
    [Key(23)]
    public bool IsChairHidden { get; init; }

    /// <summary>Whether a controller drives the wheelchair. The run then ends when the chair arrives or touches anything.</summary>
    [Key(24)]
    public bool IsEpisode { get; init; }

    /// <summary>In an episode: the ticks for which each command holds.</summary>
    [Key(25)]
    public int StepTicks { get; init; }

    /// <summary>Every entry of the timeline, and when its trigger fired. Format 1 has only the cars' schedules.</summary>
    [Key(26)]
    public ImmutableArray<TimelineEntry> Timeline
    {
        get => field.IsDefault ? [] : field;
        init;
    }

    /// <summary>The lines at which passages are measured: the named ones, then the cues' own.</summary>
    [Key(27)]
    public ImmutableArray<FloorLine> Lines
    {
        get => field.IsDefault ? [] : field;
        init;
    }

    [Key(15)]
    public ImmutableArray<Fault> Faults
    {
        get => field.IsDefault ? [] : field;
        init;
    }

    /// <summary>The id of the arm's first link, which is also the id of the arm's actor.</summary>
    [IgnoreMember]
    public int FirstLink => Cars.Length + Scripted.Length;

    /// <summary>The number of cars without the spares, which come last.</summary>
    [IgnoreMember]
    public int CarsInPlay
    {
        get
        {
            var count = Cars.Length;
            while (count > 0 && Cars[count - 1].IsSpare)
                count--;

            return count;
        }
    }

    /// <summary>How many bodies are tracked. They come first in <see cref="ListBodies"/>.</summary>
    [IgnoreMember]
    public int Movers => FirstLink + (Arm?.Links.Length ?? 0);

    /// <summary>The tick at which the duration is up.</summary>
    [IgnoreMember]
    public int LastTick => Rate.TicksToCover(Duration);

    [IgnoreMember]
    public ScriptedBody? Wheelchair => Scripted is [{ Kind: BodyKind.Wheelchair } chair, ..] ? chair : null;

    internal ChairLimits ChairLimits => Wheelchair?.Script.Chair ?? ChairLimits.Usual;

    [IgnoreMember]
    public IWalls? Walls => Map?.Walls ?? Arena;

    /// <summary>The lines where the floor ends.</summary>
    [IgnoreMember]
    public IEnumerable<Segment> WallLines =>
        this switch
        {
            { Map: { } map } => map.Edges().Select(edge => new Segment(map.FromGrid(edge.From), map.FromGrid(edge.To))),
            { Arena: { } arena } when arena.Floor.Shape.Corners() is var corners => corners.Select(
                (corner, i) => new Segment(corner, corners[(i + 1) % 4])
            ),
            _ => [],
        };

    /// <summary>All that never moves.</summary>
    [IgnoreMember]
    public FloorPlan FloorPlan => new(Walls, Obstacles);

    [IgnoreMember]
    public IEnumerable<Body> RealBodies => Sensing is { IsSimulated: false } ? ListBodies().Where(body => IsReal(body.Id)) : [];

    /// <summary>The ids that are kept for subjects which a lab's tracker sees and its file does not name.</summary>
    internal IEnumerable<int> UnnamedIds =>
        Enumerable.Range(Cars.Length, Scripted.Length).Where(id => Scripted[id - Cars.Length].Script.IsUnnamed);

    public bool IsReal(int body) => Sensing is { IsSimulated: false } && IsTracked(body);

    /// <summary>Whether a car's own firmware chooses its commands. Its actor then only proposes the middle of its limits.</summary>
    internal bool IsOnboard(int car) => Cars[car].IsOnboard && !IsPreparation && IsReal(car);

    /// <summary>Of a body or one of the <see cref="Parts"/>.</summary>
    public string NameOf(int id) =>
        id < 0 ? $"the {Parts.NameOf(id)}"
        : id < Cars.Length ? Cars[id].Name
        : ListBodies()[id].Name;

    /// <summary>
    /// Whether it comes and goes, as a recorded body or a lab's unnamed subject does. It is not among the tracked ones, and no fault strikes it.
    /// </summary>
    public bool IsPassing(int body) => body >= Cars.Length && body < FirstLink && Scripted[body - Cars.Length].Script.Passes;

    public bool IsTracked(int body) => Sensing?.Bodies.Contains(body) == true;

    /// <summary>The id of the first scripted body of a kind, if there is one.</summary>
    public int? IdOf(BodyKind kind) =>
        Scripted.Index().Where(body => body.Item.Kind == kind).Select(body => (int?)Cars.Length + body.Index).FirstOrDefault();

    /// <summary>The ids of those of these cars that it has.</summary>
    internal ImmutableArray<int> IdsOf(IEnumerable<string> cars) =>
        cars.ToHashSet() is var names ? [.. Enumerable.Range(0, Cars.Length).Where(id => names.Contains(Cars[id].Name))] : [];

    internal bool GivesStimulusTo(CarSpec car) =>
        Timeline.Any(entry => entry.Stimulus is not null && entry.Cars.Contains(car.Name));

    /// <summary>Every body by id: the cars, the scripted bodies, the arm's links, then the fixed obstacles.</summary>
    public ImmutableArray<Body> ListBodies()
    {
        var bodies = ImmutableArray.CreateBuilder<Body>(Movers + Obstacles.Length);

        // A crowd shares one shape, which is then always in the processor's cache.
        Shape? disc = null;
        foreach (var car in Cars)
            Add(car.Name, BodyKind.Car, disc = disc?.Radius == car.Radius ? disc : Shape.Disc(car.Radius), car.Start);
        foreach (var (name, kind, shape, script, _) in Scripted)
            Add(name, kind, shape, script.First, turns: script.Exact?.Headings.IsEmpty == false);
        if (Arm is { } arm)
        {
            var pose = ArmPose.AtStart(arm.Links, arm.Root ?? Wheelchair?.Script.Start ?? Vec2.Zero);
            foreach (var (id, link) in arm.Links.Index())
            {
                Add(
                    link.Name,
                    BodyKind.Arm,
                    new Shape(arm.Width / 2, new Vec2(link.Length / 2, 0), Vec2.UnitX),
                    pose.StateOf(id)
                );
            }
        }

        foreach (var obstacle in Obstacles)
            Add(obstacle.Name, BodyKind.Obstacle, obstacle.Shape, new(obstacle.At, obstacle.Shape.Axis.Angle, Vec2.Zero));
        return bodies.MoveToImmutable();

        void Add(string name, BodyKind kind, Shape shape, BodyState start, bool turns = false) =>
            bodies.Add(
                new(bodies.Count, name, kind, shape, start)
                {
                    Turns = turns || kind == BodyKind.Arm || shape.Polygon is not null || (!shape.IsDisc && IsReal(bodies.Count)),
                }
            );
    }
}

/// <summary>A fixed obstacle: its name, position and shape.</summary>
[MessagePackObject]
public sealed record ObstacleSpec([property: Key(0)] string Name, [property: Key(1)] Vec2 At, [property: Key(2)] Shape Shape);
