using SwarmActors.Core.Bodies;
using SwarmActors.Core.Geometry;
using SwarmActors.Core.Scripts;
using SwarmActors.Core.Setup;
using SwarmActors.Scenarios.Files;
using SwarmActors.Scenarios.Yaml;

namespace SwarmActors.Scenarios.Reading;

/// <summary>Reads and places obstacles, people and marks.</summary>
internal sealed class BodyReader(BodyPlacer bodyPlacer, ScenarioSource source)
{
    public const string ChairName = "wheelchair";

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
            radius?.Scaled(InputLimits.Radius) is { } metres ? Shape.Disc(metres)
            : size?.Pair(InputLimits.Length, "[width, depth], such as [1, 0.5]") * section.Scale is { } sides
                ? Shape.Box(sides, heading)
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

    public void ReadPerson(YamlSection section)
    {
        var name = bodyPlacer.Names.Assign(
            section["name"],
            "person",
            bodyPlacer.Scripted.Count(body => body.Kind == BodyKind.Person) + 1
        );
        var radius = section["radius"]?.Number(InputLimits.Radius) ?? ScriptedBody.PersonRadius;
        if (
            ScriptReader.Read(section, "start", source, ScenarioDefaults.WalkingSpeed, ScriptedBody.PersonAccel) is not { } script
        )
        {
            return;
        }

        if (
            bodyPlacer.Scripted is [{ Kind: BodyKind.Wheelchair, Shape: var outline, Script: var chair }, ..]
            && radius - outline.Facing(chair.Heading).ClearanceOf(script.Start - chair.Start).Distance
                is > Vec2.Negligible
                    and var depth
        )
        {
            bodyPlacer.Problems.Error(
                (section["start"] ?? section.Whole).At,
                $"{name} starts {depth:0.###} m inside the wheelchair. Move them clear."
            );
        }

        bodyPlacer.Add(
            new ScriptedBody(name, BodyKind.Person, Shape.Disc(radius), script with { MaxBraking = ScriptedBody.PersonBraking }),
            $"the person \"{name}\""
        );
    }

    /// <summary>A mark is named for its kind.</summary>
    public void ReadMark(YamlSection section, BodyKind kind)
    {
        var name = kind.ToString().ToLowerInvariant();
        if (ScriptReader.Read(section, "at", source) is { } script && bodyPlacer.Names.Claim(name, section.Whole.At))
            bodyPlacer.Add(new ScriptedBody(name, kind, Shape.Disc(0), script), description: null);
    }
}
