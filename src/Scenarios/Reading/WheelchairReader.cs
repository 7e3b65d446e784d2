using SwarmActors.Core.Behaviours;
using SwarmActors.Core.Bodies;
using SwarmActors.Core.Controllers;
using SwarmActors.Core.Geometry;
using SwarmActors.Core.Scripts;
using SwarmActors.Core.Setup;
using SwarmActors.Scenarios.Files;
using SwarmActors.Scenarios.Yaml;

namespace SwarmActors.Scenarios.Reading;

/// <summary>Reads and places the wheelchair: its outline, its limits, its route, its rider, its lidar and its assist.</summary>
internal sealed class WheelchairReader(
    BodyPlacer bodyPlacer,
    ScenarioSource source,
    double duration,
    BehaviourCatalogue catalogue
)
{
    private const double Degree = Math.PI / 180;

    private SourceLocation _routeAt;

    /// <summary>Its goal, and whether a run waits for that. Without one that is given, the goal is the end of its route.</summary>
    public (Spot? Spot, bool IsAwaited) Goal { get; private set; }

    public Lidar? Lidar { get; private set; }

    public string? Assist { get; private set; }

    public bool IsHidden { get; private set; }

    public static double? ReadBraking(YamlSection section) => section["max_braking"]?.Number(InputLimits.Acceleration);

    public static double? ReadTurnAccel(YamlSection section) =>
        section["max_turn_accel_deg"]?.Number(new Interval(10, 2000)) * Degree;

    public void Read(YamlSection section)
    {
        var shape = FootprintReader.Read(section) ?? Shape.Disc(ScriptedBody.UsualChairRadius);
        var rider = section["rider"] is { } given ? RiderSettings.Read(given) : null;
        var chase = section["chase"];
        var goal = section["goal"]?.Point();
        var within = section["arrive_within"]?.Number(InputLimits.Length) ?? ScenarioDefaults.ChairArriveWithin;
        var braking = ReadBraking(section) ?? (shape.Polygon is null && rider is null ? 0 : ChairLimits.UsualBraking);
        var limits = ReadLimits(section);
        if (limits.IsHolonomic && (shape.Polygon is not null || rider is not null))
        {
            section["holonomic"]
                ?.Error("does not go with a footprint or a rider, which are those of a real chair. Keep one of them.");
        }

        ReadEquipment(section);
        if (ScriptReader.Read(section, "start", source, rider?.Speed ?? ScenarioDefaults.ScriptSpeed) is not { } script)
            return;

        if (script.Moves)
            chase?.Error("does not go with a path, orbit or drive. Keep one of them.");
        script = script with
        {
            Chase = chase?.Number(InputLimits.Duration) ?? 0,
            MaxBraking = braking,
            Chair = limits,
            Rider = rider?.Spec,
        };
        script = rider is null ? script : WithRidersRoute(section, script, goal);
        _routeAt = (section["drive"] ?? section["path"] ?? section["goal"] ?? section.Whole).At;

        ReadGoal(section, script, goal, within);
        bodyPlacer.ChairGoal = Goal.Spot?.At;
        RequireRoom(section, shape, script);
        bodyPlacer.Add(new ScriptedBody(BodyReader.ChairName, BodyKind.Wheelchair, shape, script), "the wheelchair");
        if (script.Drive is [.., { Time: var end }] && end > duration)
        {
            bodyPlacer.Problems.Warn(
                section["drive"]!.At,
                $"this drive lasts {end:0.#} s, and the run at most {duration}. Raise duration, or check that its times are in seconds."
            );
        }

        if (rider is null)
            WarnIfBlocked(script, shape.Reach.Aside);
    }

    /// <summary>Warns of a waypoint that the rider cannot find a way to.</summary>
    public void CheckRoute(Scenario scenario)
    {
        if (scenario.Wheelchair is not { Script: { Rider: not null } script } chair)
            return;

        var route = new RiderRoute(scenario, chair);
        var legs = script.Path.Prepend(script.Start).Zip(script.Path);
        if (legs.Where(leg => route.Search(leg.First, leg.Second, standing: []).IsEmpty).Take(1).ToList() is [var (_, to)])
        {
            bodyPlacer.Problems.Warn(
                _routeAt,
                $"the rider has no way to {to} that is wide enough for the wheelchair. Change its route or the room."
            );
        }
    }

    // A simulated tracker follows a turn of up to 3 rad/s.
    private static ChairLimits ReadLimits(YamlSection section) =>
        new(
            section["reverse_speed"]?.Number(InputLimits.Speed) ?? ChairLimits.Usual.ReverseSpeed,
            section["max_turn_rate_deg"]?.Number(new Interval(10, 170)) * Degree ?? ChairLimits.Usual.TurnRate,
            ReadTurnAccel(section) ?? ChairLimits.Usual.TurnAccel
        )
        {
            MaxSpeed = section["max_speed"]?.Number(InputLimits.MovingSpeed)
                ?? section["speed"]?.Scaled(InputLimits.MovingSpeed)
                ?? ChairLimits.UsualMaxSpeed,
            IsHolonomic = section["holonomic"]?.Flag() ?? false,
        };

    /// <summary>A rider goes along the path, and then to the goal.</summary>
    private static Script WithRidersRoute(YamlSection section, Script script, Vec2? goal)
    {
        foreach (var key in (string[])["drive", "orbit", "chase"])
            section[key]?.Error("does not go with rider, who steers along a path or to a goal. Keep one of them.");
        if (goal is { } place && !script.Loop && script.Path.DefaultIfEmpty(script.Start).Last() != place)
            script = script with { Path = script.Path.Add(place) };
        return section["heading_deg"] is null ? script with { Heading = Ride.FirstHeading(script.Start, script.Path) } : script;
    }

    // An assist sees through the lidar, so it brings the usual one.
    private void ReadEquipment(YamlSection section)
    {
        var assist = section["assist"]?.Choice(["none", .. catalogue.Assists.Select(model => model.Name)]);
        Assist = assist == "none" ? null : assist;
        Lidar = section["lidar"] is null && Assist is not null ? Lidar.Usual : LidarSettings.Read(section["lidar"]);
        IsHidden = section["visible"]?.Flag() == false;
        if (Assist is not null && section["lidar"] is { } lidar && lidar.IsWord("none"))
            lidar.Error("is none, but the assist sees through it. Give it a lidar, or add assist: none.");
    }

    private void ReadGoal(YamlSection section, Script script, Vec2? goal, double within)
    {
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
        Goal = (
            (goal ?? last) is { } place ? new Spot(place, within) : null,
            goal is not null || (script.Rider is not null && last is not null)
        );
    }

    private void RequireRoom(YamlSection section, Shape shape, Script script)
    {
        var at = (section["drive"] ?? section["start"] ?? section.Whole).At;
        if (shape.Polygon is null)
        {
            bodyPlacer.RequireRoom("the wheelchair", script.Start, shape.Radius, at);
        }
        else if (
            bodyPlacer.RequireRoom("the wheelchair", script.Start, -shape.ClearanceOf(Vec2.Zero).Distance, at)
            && (
                new ChairObstruction(shape).GapTo(bodyPlacer.FloorPlan, script.First) < -Vec2.Negligible
                || bodyPlacer.Obstacles.Exists(post =>
                    shape.Facing(script.Heading).ClearanceOf(post.At - script.Start).Distance < 0
                )
            )
        )
        {
            bodyPlacer.Problems.Error(
                at,
                "the wheelchair starts with its footprint in a wall or an obstacle. Move it clear, or turn it by heading_deg."
            );
        }
    }

    private void WarnIfBlocked(Script script, double halfWidth)
    {
        var floor = bodyPlacer.FloorPlan;
        if (
            script.Route().Skip(1).Where(point => !floor.IsClear(point, halfWidth - Vec2.Negligible)).Take(1).ToList()
            is [var blocked]
        )
        {
            bodyPlacer.Problems.Warn(
                _routeAt,
                $"at {blocked} the wheelchair is {bodyPlacer.Obstruction(blocked, halfWidth)}, so it will pass through. Change its route or the room."
            );
        }
    }
}
