using SwarmActors.Core.Bodies;
using SwarmActors.Core.Geometry;
using SwarmActors.Core.Scripts;
using SwarmActors.Core.Setup;
using SwarmActors.Scenarios.Files;
using SwarmActors.Scenarios.Yaml;

namespace SwarmActors.Scenarios.Reading;

/// <summary>Reads and places the bodies that are not cars: obstacles, the wheelchair and marks.</summary>
internal sealed class BodyReader(BodyPlacer bodyPlacer, ScenarioSource source, double duration)
{
    public const string ChairName = "wheelchair";

    /// <summary>The wheelchair's goal, and whether it was given rather than taken from the end of its route.</summary>
    public (Spot? Spot, bool IsGiven) Goal { get; private set; }

    public void ReadObstacle(YamlSection section)
    {
        var name = bodyPlacer.Names.Assign(
            section["name"],
            "obstacle",
            bodyPlacer.Obstacles.Count + bodyPlacer.Scripted.Count + 1
        );
        var radius = section["radius"];
        var size = section["size"];
        var heading = section["heading_deg"]?.Radians() ?? 0;
        var script = ScriptReader.Read(section, "at", source);
        if ((radius is null) == (size is null))
        {
            section.Whole.Error(
                $"has {(radius is null ? "neither radius nor" : "both radius and")} size. Give radius for a disc, or size for a box."
            );
            return;
        }

        var shape =
            radius?.Number(InputLimits.Radius) is { } metres ? Shape.Disc(metres)
            : size?.Pair(InputLimits.Length, "[width, depth], such as [1, 0.5]") is { } sides ? Shape.Box(sides, heading)
            : null;
        if (script is null || shape is null)
            return;

        if (script.Moves)
        {
            bodyPlacer.Add(
                new ScriptedBody(name, BodyKind.Obstacle, shape, script with { Heading = heading }),
                $"the obstacle \"{name}\""
            );
        }
        else
        {
            bodyPlacer.Add(new ObstacleSpec(name, script.Start, shape));
        }
    }

    public void ReadWheelchair(YamlSection section)
    {
        var radius = section["radius"]?.Number(InputLimits.Radius) ?? ScriptedBody.UsualChairRadius;
        var chase = section["chase"];
        var goal = section["goal"]?.Point();
        var within = section["arrive_within"]?.Number(InputLimits.Length) ?? ScenarioDefaults.ChairArriveWithin;
        if (ScriptReader.Read(section, "start", source) is not { } script)
            return;

        if (script.Moves)
            chase?.Error("does not go with a path, orbit or drive. Keep one of them.");
        script = script with { Chase = chase?.Number(InputLimits.Duration) ?? 0 };
        var last = script switch
        {
            { Drive: [.., var sample] } => sample.Position,
            { Path: [.., var waypoint], Loop: false } => waypoint,
            _ => (Vec2?)null,
        };

        // A route that ends at its start gives no goal, since the chair would have arrived at once.
        last = (last - script.Start)?.Length > within ? last : null;
        if ((goal - script.Start)?.Length <= within)
        {
            section["goal"]
                ?.Error("is where the wheelchair starts, so it has arrived at once. Move it, or end the run by its duration.");
        }

        bodyPlacer.WarnIfOffTheFloor(section["goal"], goal);
        Goal = ((goal ?? last) is { } place ? new Spot(place, within) : null, goal is not null);
        bodyPlacer.RequireRoom(
            "the wheelchair",
            script.Start,
            radius,
            (section["drive"] ?? section["start"] ?? section.Whole).At
        );
        bodyPlacer.Add(new ScriptedBody(ChairName, BodyKind.Wheelchair, Shape.Disc(radius), script), "the wheelchair");
        if (script.Drive is [.., { Time: var end }] && end > duration)
        {
            bodyPlacer.Problems.Warn(
                section["drive"]!.At,
                $"this drive lasts {end:0.#} s, and the run at most {duration}. Raise duration, or check that its times are in seconds."
            );
        }

        var floor = bodyPlacer.FloorPlan;
        if (
            script.Route().Skip(1).Where(point => !floor.IsClear(point, radius - Vec2.Negligible)).Take(1).ToList()
            is [var blocked]
        )
        {
            var at = (section["drive"] ?? section["path"] ?? section.Whole).At;
            bodyPlacer.Problems.Warn(
                at,
                $"at {blocked} the wheelchair is {bodyPlacer.Obstruction(blocked, radius)}, so it will pass through. Change its route or the room."
            );
        }
    }

    /// <summary>A mark is named for its kind.</summary>
    public void ReadMark(YamlSection section, BodyKind kind)
    {
        var name = kind.ToString().ToLowerInvariant();
        if (ScriptReader.Read(section, "at", source) is { } script && bodyPlacer.Names.Claim(name, section.Whole.At))
            bodyPlacer.Add(new ScriptedBody(name, kind, Shape.Disc(0), script), description: null);
    }
}
