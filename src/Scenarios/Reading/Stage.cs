using SwarmActors.Core.Crowds;
using SwarmActors.Core.Geometry;
using SwarmActors.Core.Maths;
using SwarmActors.Core.Setup;
using SwarmActors.Scenarios.Files;
using SwarmActors.Scenarios.Yaml;

namespace SwarmActors.Scenarios.Reading;

/// <summary>The bodies read so far. It gives out names and places, and says where two clash.</summary>
internal sealed class Stage(Arena? arena, long seed, Problems problems)
{
    private readonly Dictionary<string, Location> _names = new(StringComparer.Ordinal);
    private readonly Floor _floor = new(arena);
    private readonly Floor _fixed = new(arena);
    private readonly List<CarSpec> _cars = [];

    public Arena? Arena => arena;

    public IReadOnlyList<CarSpec> Cars => _cars;

    /// <summary>The generator that places the next car.</summary>
    public SeededRandom NextRandom() => SeededRandom.For(seed, _cars.Count, RandomPurpose.Start);

    /// <summary>The given name if there is one, else the first free one of prefix1, prefix2 and so on from <paramref name="number"/>.</summary>
    public string Name(Setting? given, string prefix, int number)
    {
        if (given?.Text() is { } name)
        {
            Claim(name, given.At);
            return name;
        }

        while (!_names.TryAdd($"{prefix}{number}", default))
            number++;
        return $"{prefix}{number}";
    }

    public bool Claim(string name, Location at)
    {
        if (name != WheelchairSpec.Name && _names.TryAdd(name, at))
            return true;

        var owner = name == WheelchairSpec.Name ? "the wheelchair" : _names[name].Line > 0 ? $"the body on line {_names[name].Line}" : "another body";
        problems.Error(at, $"the name \"{name}\" is taken by {owner}. Give each body its own.");
        return false;
    }

    public void Add(ObstacleSpec obstacle)
    {
        var occupant = new Occupant($"the obstacle \"{obstacle.Name}\"", obstacle.At, obstacle.Shape);
        _floor.Add(occupant);
        _fixed.Add(occupant);
    }

    public void Add(WheelchairSpec chair, Location at) => Put("the wheelchair", "the wheelchair", chair.Start, chair.Radius, at);

    /// <summary>Adds a car, moved by up to <paramref name="jitter"/> on each axis. False if its start is not free.</summary>
    public bool Add(CarSpec car, double jitter, Location at)
    {
        var (start, random) = (car.Start.Position, NextRandom());
        if (jitter > 0 && _floor.OverlapOf(start, car.Radius) is null)
            start = _floor.DrawFree(new Region(start, Shape.Box(new Vec2(jitter, jitter) * 2, 0)), car.Radius, ref random) ?? start;

        _cars.Add(car with { Start = car.Start with { Position = start } });
        return Put(car.Name, $"the car \"{car.Name}\"", start, car.Radius, at);
    }

    public Vec2? DrawStart(Region region, double radius)
    {
        var random = NextRandom();
        return _floor.DrawStart(region, radius, ref random);
    }

    /// <summary>Warns of a point that a body of this radius cannot stand on. Sending cars at a wall is a fair test of the guard.</summary>
    public bool WarnIfBlocked(Vec2 point, double radius, Location at, string what, string consequence)
    {
        if (_fixed.OverlapOf(point, radius) is not { } overlap)
            return false;

        problems.Warn(at, $"{what} is {Describe(overlap)}, so {consequence}.");
        return true;
    }

    private bool Put(string subject, string description, Vec2 start, double radius, Location at)
    {
        var overlap = _floor.OverlapOf(start, radius);
        if (overlap is { } found)
            problems.Error(at, $"{subject} starts {Describe(found)}. Move it clear{(found.Occupant is null ? ", or enlarge the arena" : "")}.");
        _floor.Add(new Occupant(description, start, Shape.Disc(radius)));
        return overlap is null;
    }

    private static string Describe(Overlap overlap) =>
        FormattableString.Invariant($"{overlap.Depth:0.###} m {(overlap.Occupant is { } other ? $"inside {other.Description}" : "beyond the arena's wall")}");
}
