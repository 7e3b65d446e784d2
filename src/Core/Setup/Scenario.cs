using MessagePack;
using SwarmActors.Core.Bodies;
using SwarmActors.Core.Geometry;

namespace SwarmActors.Core.Setup;

/// <summary>
/// Everything that a run needs, with nothing left to look up: defaults are filled in, crowds are placed and recorded
/// drives are loaded. It is stored in the run's file.
/// </summary>
/// <param name="Arena">Null for an open floor.</param>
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
    [property: Key(8)] WheelchairSpec? Wheelchair,
    [property: Key(9)] ImmutableArray<ObstacleSpec> Obstacles)
{
    /// <summary>How many bodies move. They come first in <see cref="ListBodies"/>.</summary>
    [IgnoreMember]
    public int Movers => Cars.Length + (Wheelchair is null ? 0 : 1);

    /// <summary>The tick at which the duration is up.</summary>
    [IgnoreMember]
    public int LastTick => Rate.TicksToCover(Duration);

    /// <summary>Every body by id: the cars, the wheelchair, then the obstacles.</summary>
    public ImmutableArray<Body> ListBodies()
    {
        var bodies = ImmutableArray.CreateBuilder<Body>(Movers + Obstacles.Length);
        foreach (var car in Cars)
            Add(car.Name, BodyKind.Car, Shape.Disc(car.Radius), car.Start);
        if (Wheelchair is { } chair)
            Add(WheelchairSpec.Name, BodyKind.Wheelchair, Shape.Disc(chair.Radius), new(chair.Start, chair.Heading, Vec2.Zero));
        foreach (var obstacle in Obstacles)
            Add(obstacle.Name, BodyKind.Obstacle, obstacle.Shape, new(obstacle.At, obstacle.Shape.Axis.Angle, Vec2.Zero));
        return bodies.MoveToImmutable();

        void Add(string name, BodyKind kind, Shape shape, BodyState start) => bodies.Add(new(bodies.Count, name, kind, shape, start));
    }
}

[MessagePackObject]
public sealed record ObstacleSpec([property: Key(0)] string Name, [property: Key(1)] Vec2 At, [property: Key(2)] Shape Shape);
