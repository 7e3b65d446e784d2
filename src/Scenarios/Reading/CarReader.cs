using SwarmActors.Core.Bodies;
using SwarmActors.Core.Geometry;
using SwarmActors.Core.Runs;
using SwarmActors.Core.Scripts;
using SwarmActors.Core.Setup;
using SwarmActors.Scenarios.Files;
using SwarmActors.Scenarios.Yaml;

namespace SwarmActors.Scenarios.Reading;

/// <summary>Reads and places one car.</summary>
internal static class CarReader
{
    /// <param name="enters">The tick at which it is put on the floor.</param>
    public static void Read(YamlSection section, CarSettings defaults, BodyPlacer bodyPlacer, int enters = 0)
    {
        var name = bodyPlacer.Names.Assign(section["name"], "car", bodyPlacer.Cars.Count + 1);
        var startSetting = section.Required("start", "[0, 0]");
        var heading = section["heading_deg"]?.Radians();
        var goals = section["goals"];
        var settings = defaults.OverriddenBy(section).DrawnFor(bodyPlacer.Cars.Count, bodyPlacer.Seed);
        var encounter = section["encounter"];
        var meeting = encounter?.Group(ReadEncounter);
        var velocitySetting = section["velocity"];
        var velocity = velocitySetting?.Pair(InputLimits.Velocity, "[vx, vy], such as [0.3, 0]") * section.Scale ?? Vec2.Zero;
        var roams = goals?.Node is ScalarNode { IsNull: false } && goals.Choice("random") is not null;
        var (points, locations) = ReadPoints(goals);
        var loops = section["loop"]?.Flag() == true;
        if (loops && points.Distinct().Count() < 2)
            section["loop"]?.Error("needs at least two different goals to go round.");
        if (startSetting?.Point() is not { } start)
            return;

        var car = settings.ToCar(
            bodyPlacer.Cars.Count,
            name,
            start,
            heading ?? (meeting?.At - start)?.Angle,
            points,
            roams ? bodyPlacer.WholeFloor(start) : null
        ) with
        {
            Encounter = meeting,
            Loops = loops && points.Length > 1,
        };
        if (meeting is not null && EncounterFault(car, meeting, bodyPlacer) is { } why)
        {
            encounter?.Error(why);
        }
        else if (
            meeting is not null
            && encounter is not null
            && MissedCrossing(meeting, bodyPlacer.Scripted[0].Script) is { } place
        )
        {
            bodyPlacer.Problems.Warn(
                encounter.At,
                $"the wheelchair's route draws level with {meeting.At}, as seen from its start, at {place}. So this will be missed. Move the point or the start."
            );
        }

        if (car.Vehicle.Rolls && heading is null && velocity != Vec2.Zero)
            car = car with { Start = car.Start with { Heading = velocity.Angle } };
        if (VelocityFault(car, velocity, enters) is { } fault)
            velocitySetting?.Error(fault);

        car = car with { Start = car.Start with { Velocity = velocity }, Schedule = Schedule.Empty with { Enters = enters } };
        bodyPlacer.Add(car, settings.Jitter, startSetting.At, locations);
    }

    /// <summary>The goals, where they are given as points, and where each was written.</summary>
    public static (ImmutableArray<Vec2> Points, ImmutableArray<SourceLocation> Locations) ReadPoints(Setting? goals)
    {
        var items = goals is { Node: not ScalarNode } ? goals.PointItems() : [];
        var read = items.Select(item => (Point: item.Point(), item.At)).Where(goal => goal.Point is not null).ToList();
        return ([.. read.Select(goal => goal.Point.GetValueOrDefault())], [.. read.Select(goal => goal.At)]);
    }

    private static Encounter? ReadEncounter(YamlSection section) =>
        (section.Required("at", "[0, 0]")?.Point(), section.Required("lead", "3")?.Number(InputLimits.Lead)) is ({ } at, { } lead)
            ? new Encounter(at, lead)
            : null;

    /// <summary>Where the wheelchair's route crosses the encounter's line, if that is too far from the point.</summary>
    private static Vec2? MissedCrossing(Encounter encounter, Script chair)
    {
        var line = encounter.LineFrom(chair.Start);
        return
            chair.Route().Where(place => line.AheadOf(place) <= 0).Take(1).ToList() is [var first]
            && (first - encounter.At).Length > Encounters.ChairBeside
            ? first
            : null;
    }

    private static string? EncounterFault(CarSpec car, Encounter encounter, BodyPlacer bodyPlacer) =>
        bodyPlacer.Scripted is not [{ Kind: BodyKind.Wheelchair } chair, ..]
            ? "needs a wheelchair to meet. Add one, with its start."
        : chair.Shape.Facing(chair.Script.Heading).ClearanceOf(encounter.At - chair.Script.Start).Distance < 0
            ? "is where the wheelchair starts. Put it on its way."
        : (encounter.At - car.Start.Position).Length < car.Radius ? "is where the car starts. Start it further back."
        : car is { Goals: [], Roams: null } ? "would leave the car standing in the wheelchair's way. Give it goals to go on to."
        : car.Speed == 0 ? "needs a car that moves. Raise its speed."
        : !bodyPlacer.FloorPlan.IsClear(new Segment(car.Start.Position, encounter.At), car.Radius - Vec2.Negligible)
            ? "is reached in a straight line from the car's start, and something is in the way. Move one of them."
        : null;

    private static string? VelocityFault(CarSpec car, Vec2 velocity, int enters) =>
        velocity.Length > car.Vehicle.MaxSpeed
            ? $"is {velocity.Length:0.###} m/s, above the car's top speed of {car.Vehicle.MaxSpeed}. Lower it, or raise max_speed."
        : car.Vehicle.Rolls && Math.Abs(velocity.Cross(Vec2.FromAngle(car.Start.Heading))) > 1e-3
            ? "is sideways, which this vehicle cannot be. Remove heading_deg."
        : enters > 0 && velocity != Vec2.Zero ? "is set, but a car that is added later starts at rest. Remove it."
        : null;
}
