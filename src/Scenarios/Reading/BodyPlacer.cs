using SwarmActors.Core.Bodies;
using SwarmActors.Core.Geometry;
using SwarmActors.Core.Maths;
using SwarmActors.Core.Planning;
using SwarmActors.Core.Scripts;
using SwarmActors.Core.Setup;
using SwarmActors.Scenarios.Files;
using SwarmActors.Scenarios.Yaml;

namespace SwarmActors.Scenarios.Reading;

/// <summary>Holds the bodies read so far. It finds free positions for more, and reports overlaps.</summary>
internal sealed class BodyPlacer(IWalls? walls, long seed, UniqueNames names, Problems problems)
{
    private readonly FloorOccupancy _floor = new(walls);
    private readonly FloorOccupancy _fixed = new(walls);

    public IWalls? Walls => walls;

    public long Seed => seed;

    public Problems Problems => problems;

    public UniqueNames Names => names;

    /// <summary>The highest group number that is written in the scenario.</summary>
    public int HighestGroup { get; init; }

    public Vec2? ChairGoal { get; set; }

    public List<CarSpec> Cars { get; } = [];

    /// <summary>For each car, where its start and each of its goals were written.</summary>
    public List<(SourceLocation Start, ImmutableArray<SourceLocation> Goals)> Locations { get; } = [];

    /// <summary>The name of each crowd that has no cars; null for one without a name.</summary>
    public List<string?> EmptyCrowds { get; } = [];

    public List<ScriptedBody> Scripted { get; } = [];

    public List<ObstacleSpec> Obstacles { get; } = [];

    public FloorPlan FloorPlan => new(walls, [.. Obstacles]);

    /// <summary>The whole floor, or if it is open a square of this side, in metres.</summary>
    public Region WholeFloor(Vec2 centre, double side = 6) =>
        walls?.Floor ?? new Region(centre, Shape.Box(new Vec2(side, side), heading: 0));

    public void Occupy(string description, Vec2 at, Shape shape) => _floor.Add(new Occupant(description, at, shape));

    public void Add(ObstacleSpec obstacle)
    {
        Obstacles.Add(obstacle);
        var occupant = new Occupant($"the obstacle \"{obstacle.Name}\"", obstacle.At, obstacle.Shape);
        _floor.Add(occupant);
        _fixed.Add(occupant);
    }

    /// <param name="description">
    /// How messages name it; null for a body that takes no room now, which is a mark or a person who enters later.
    /// </param>
    public void Add(ScriptedBody body, string? description)
    {
        Scripted.Insert(body.Kind == BodyKind.Wheelchair ? 0 : Scripted.Count, body);
        if (description is not null)
            Occupy(description, body.Script.Start, body.Shape.Facing(body.Script.Heading));
    }

    /// <summary>Adds a car, moved by up to <paramref name="jitter"/> on each axis. False if its start is not free.</summary>
    public bool Add(CarSpec car, double jitter, SourceLocation at, ImmutableArray<SourceLocation> goalLocations)
    {
        // A car that enters later waits until its start is free, so only the fixed obstacles count for it.
        var floor = car.Schedule.Enters == 0 ? _floor : _fixed;
        var start = car.Start.Position;
        var random = SeededRandom.For(seed, Cars.Count, RandomPurpose.Start);
        if (jitter > 0 && floor.OverlapOf(start, car.Radius) is null)
        {
            start = floor.DrawFree(new Region(start, Shape.Box(new Vec2(jitter, jitter) * 2, 0)), car.Radius, ref random)
                ?? start;
        }

        Cars.Add(car with { Start = car.Start with { Position = start } });
        Locations.Add((at, goalLocations));
        var isFree = RequireRoom(floor, car.Name, start, car.Radius, at);
        if (floor == _floor)
            Occupy($"the car \"{car.Name}\"", start, Shape.Disc(car.Radius));
        return isFree;
    }

    public Vec2? DrawStart(Region region, double radius)
    {
        var random = SeededRandom.For(seed, Cars.Count, RandomPurpose.Start);
        return _floor.DrawStart(region, radius, ref random);
    }

    /// <summary>
    /// A start at a random angle on a circle, moved by up to <paramref name="jitter"/> on each axis, that is clear of every earlier start and
    /// goal. This is how the CrowdNav benchmark places its people.
    /// </summary>
    public Vec2? DrawOnCircle(Vec2 centre, double circle, double jitter, double radius)
    {
        const int MaxDraws = 1000;
        const double Gap = 0.2;

        var random = SeededRandom.For(seed, Cars.Count, RandomPurpose.Start);
        for (var draw = 0; draw < MaxDraws; draw++)
        {
            var start = centre + Vec2.FromAngle(random.Between(0, Math.Tau)) * circle;
            start += new Vec2(random.Between(-jitter, jitter), random.Between(-jitter, jitter));
            if (
                HasRoom(start, radius + Gap)
                && !Cars.Exists(car => car.Goals is [.., var goal] && (goal - start).Length < radius + Gap + car.Radius)
                && !(ChairGoal is { } chairGoal && (chairGoal - start).Length < radius + Gap + Scripted[0].Shape.Extent)
            )
            {
                return start;
            }
        }

        return null;
    }

    public bool RequireRoom(string subject, Vec2 start, double radius, SourceLocation at) =>
        RequireRoom(_floor, subject, start, radius, at);

    /// <summary>Warns if a point that the wheelchair must reach is off the floor.</summary>
    public void WarnIfOffTheFloor(Setting? setting, Vec2? point)
    {
        if (setting is not null && point is { } place && walls?.DistanceFrom(place, atMost: 1) < 0)
            problems.Warn(setting.At, $"{setting.Path} is off the floor, so the wheelchair will not come there. Move it.");
    }

    public bool HasRoom(Vec2 point, double radius) => _floor.OverlapOf(point, radius) is null;

    /// <summary>Describes how far a disc overlaps a wall or a fixed obstacle; null if it is clear.</summary>
    public string? Obstruction(Vec2 point, double radius) =>
        _fixed.OverlapOf(point, radius) is { } overlap ? Describe(overlap) : null;

    private bool RequireRoom(FloorOccupancy floor, string subject, Vec2 start, double radius, SourceLocation at)
    {
        if (floor.OverlapOf(start, radius) is not { } overlap)
            return true;

        problems.Error(
            at,
            $"{subject} starts {Describe(overlap)}. Move it clear{(overlap.Occupant is null && walls is Arena ? ", or enlarge the arena" : "")}."
        );
        return false;
    }

    private string Describe(Overlap overlap) =>
        overlap.Occupant is null && walls is not Arena
            ? "in a wall of the map, or off its edge"
            : FormattableString.Invariant(
                $"{overlap.Depth:0.###} m {(overlap.Occupant is { } other ? $"inside {other.Description}" : "beyond the arena's wall")}"
            );
}
