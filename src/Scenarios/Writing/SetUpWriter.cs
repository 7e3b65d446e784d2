using SwarmActors.Core.Behaviours;
using SwarmActors.Core.Behaviours.Formations;
using SwarmActors.Core.Bodies;
using SwarmActors.Core.Cars;
using SwarmActors.Core.Geometry;
using SwarmActors.Core.Planning;
using SwarmActors.Core.Runs;
using SwarmActors.Core.Scripts;
using SwarmActors.Core.Setup;
using SwarmActors.Core.Vehicles;
using SwarmActors.Scenarios.Reading;
using SwarmActors.Scenarios.Yaml;
using static SwarmActors.Scenarios.Yaml.YamlNodes;

namespace SwarmActors.Scenarios.Writing;

/// <summary>Writes a run's state in one frame as a scenario that starts there from rest.</summary>
/// <param name="progress">By car.</param>
public sealed class SetUpWriter(
    Scenario scenario,
    Frame frame,
    ImmutableArray<CarProgress?> progress,
    BehaviourCatalogue behaviours
)
{
    private readonly List<int> _onFloor = [.. Enumerable.Range(0, scenario.CarsInPlay).Except(frame.Notes.Absent)];

    /// <param name="map">The map that the scenario was read with, if any.</param>
    public string Write(MapSetting? map)
    {
        var scheduled =
            from id in Enumerable.Range(0, scenario.CarsInPlay)
            where !(scenario.Cars[id].Schedule.Leaves <= frame.Tick)
            select (scenario.Cars[id], frame.Notes.Absent.Contains(id) ? Car(id, scenario.Cars[id].Start) : null);
        var root = Map(
            ("name", Scalar(scenario.Name)),
            ("seed", Scalar($"{scenario.Seed}")),
            (
                "labels",
                scenario.Labels.Count == 0
                    ? null
                    : Map([.. scenario.Labels.Select(label => (label.Key, (YamlNode?)Scalar(label.Value)))])
            ),
            ("rate", Number(1 / scenario.Rate.Dt, ScenarioDefaults.Rate)),
            ("duration", Number(scenario.Duration)),
            ("until", scenario.UntilArrived ? null : Scalar("duration")),
            ("guard", scenario.Guarded ? null : Scalar("false")),
            ("resolve_overlaps", scenario.ResolveOverlaps ? Scalar("true") : null),
            map is not null
                ? ("map", map.Node)
                : (
                    "arena",
                    scenario.Arena is var (width, height)
                        ? Map(("width", Number(width)), ("height", Number(height)))
                        : Scalar("none")
                ),
            ("wheelchair", Scripted(BodyKind.Wheelchair).SingleOrDefault()),
            ("people", Scripted(BodyKind.Person).Any() ? List(Scripted(BodyKind.Person)) : null),
            ("leader", Scripted(BodyKind.Leader).SingleOrDefault()),
            ("predator", Scripted(BodyKind.Predator).SingleOrDefault()),
            ("arm", Arm()),
            ("obstacles", List([.. scenario.Obstacles.Select(Fixed), .. Scripted(BodyKind.Obstacle)])),
            ("cars", List(_onFloor.Select(id => Car(id, frame.States[id])))),
            ("crowds", scenario.Cars.IsEmpty ? List([Map(("count", Number(0)))]) : null),
            (
                "lines",
                List(
                    scenario.Lines.Select(line =>
                        Map(("name", Scalar(line.Name)), ("from", Point(line.From)), ("to", Point(line.To)))
                    )
                )
            ),
            ("timeline", new TimelineWriter(scenario, frame.Tick, behaviours).Write([.. scheduled]))
        );
        return $"# As it stood at {scenario.Rate.SecondsIn(frame.Tick):0.00} s, without any faults, recorded drives or tracks.\n# Cars with random goals roam the whole floor.\n{YamlWriter.Write(root)}";
    }

    private static (string, YamlNode?) Outline(Shape shape) =>
        shape.IsDisc ? ("radius", Number(shape.Radius)) : ("size", Point(shape.HalfSize * 2));

    internal static MapNode Fixed(ObstacleSpec obstacle) =>
        Map(
            ("name", Scalar(obstacle.Name)),
            ("at", Point(obstacle.At)),
            Outline(obstacle.Shape),
            ("heading_deg", Degrees(obstacle.Shape.Axis.Angle, defaultValue: 0))
        );

    /// <summary>The waypoints from the end of the leg that a body is nearest to.</summary>
    private static ImmutableArray<Vec2> RemainingWaypoints(Script script, Vec2 here)
    {
        var corners = script.Path.Insert(0, script.Start).AddRange(script.Loop ? [script.Start] : Array.Empty<Vec2>());
        var leg = Enumerable
            .Range(0, corners.Length - 1)
            .MinBy(from => new Segment(corners[from], corners[from + 1]).DistanceTo(here));
        return script.Loop ? [.. corners[(leg + 1)..], .. corners[1..(leg + 1)]] : corners[(leg + 1)..];
    }

    private static YamlNode PlannerOf(PlannerSpec? planner) =>
        planner switch
        {
            null => Scalar("none"),
            { Kind: PlannerKind.RandomWalk } => Map(
                ("model", Scalar("random-walk")),
                ("density", Number(planner.Density)),
                ("blind", planner.Blind ? Scalar("true") : null)
            ),
            _ => Map(
                ("model", Scalar("roadmap")),
                ("density", Number(planner.Density)),
                ("search", planner.Kind == PlannerKind.BreadthFirst ? Scalar("breadth-first") : null),
                ("shortcut", planner.Shortcut ? null : Scalar("false"))
            ),
        };

    private IEnumerable<MapNode> Scripted(BodyKind kind) =>
        from each in scenario.Scripted.Index()
        where each.Item.Kind == kind && !each.Item.Script.Passes
        let body = each.Item
        let state = frame.States[scenario.Cars.Length + each.Index]
        let script = body.Hand is null ? body.Script : body.Script with { Path = [], Orbit = null, Rider = null }
        let goal = kind == BodyKind.Wheelchair && scenario.ChairGoal?.Holds(state.Position) == false ? scenario.ChairGoal : null
        select Map(
            ("name", kind is BodyKind.Obstacle or BodyKind.Person ? Scalar(body.Name) : null),
            (kind is BodyKind.Wheelchair or BodyKind.Person ? "start" : "at", Point(state.Position)),
            kind.IsMark() ? ("radius", null)
                : body.Shape.Polygon is { } outline ? ("footprint", FootprintReader.Write(outline))
                : kind == BodyKind.Wheelchair ? ("radius", Number(body.Shape.Extent, ScriptedBody.UsualChairRadius))
                : Outline(body.Shape),
            ("heading_deg", kind.IsMark() ? null : Degrees(state.Heading)),
            ("goal", scenario.AwaitsChair ? Point(goal?.At) : null),
            ("arrive_within", goal is { Within: var within } ? Number(within, ScenarioDefaults.ChairArriveWithin) : null),
            ("chase", body.Hand is null ? Number(script.Chase, defaultValue: 0) : null),
            ("path", script.Path.IsEmpty ? null : Points(RemainingWaypoints(script, state.Position))),
            ("loop", script is { Loop: true, Path.IsEmpty: false } ? Scalar("true") : null),
            ("orbit", Point(script.Orbit)),
            (
                "speed",
                script.Speed > 0
                    ? Number(script.Speed, kind == BodyKind.Person || script.Rider is not null ? 0 : ScenarioDefaults.ScriptSpeed)
                    : null
            ),
            ("max_accel", Number(script.MaxAccel, kind == BodyKind.Person ? ScriptedBody.PersonAccel : Script.UsualMaxAccel)),
            (
                "max_braking",
                kind == BodyKind.Wheelchair && script.MaxBraking > 0
                    ? Number(script.MaxBraking, body.IsRealisticChair ? ChairLimits.UsualBraking : 0)
                    : null
            ),
            ("reverse_speed", script.Chair is null ? null : Number(script.Chair.ReverseSpeed, ChairLimits.Usual.ReverseSpeed)),
            ("max_turn_rate_deg", script.Chair is null ? null : Degrees(script.Chair.TurnRate, ChairLimits.Usual.TurnRate)),
            ("max_turn_accel_deg", script.Chair is null ? null : Degrees(script.Chair.TurnAccel, ChairLimits.Usual.TurnAccel)),
            ("rider", script.Rider is null ? null : RiderSettings.Write(script.Rider)),
            ("max_speed", script.Chair is null ? null : Number(script.Chair.MaxSpeed)),
            ("holonomic", script.Chair?.IsHolonomic == true ? Scalar("true") : null),
            ("visible", kind == BodyKind.Wheelchair && scenario.IsChairHidden ? Scalar("false") : null),
            ("lidar", kind == BodyKind.Wheelchair && scenario.Lidar is { } lidar ? LidarSettings.Write(lidar) : null),
            ("assist", kind == BodyKind.Wheelchair && scenario.Assist is { } assist ? Scalar(assist) : null)
        );

    private MapNode? Arm()
    {
        if (scenario.Arm is not { } arm)
            return null;

        var chain = arm.Links.Count(link => link.Name.StartsWith("link", StringComparison.Ordinal));
        return Map(
            arm.Root is null ? ("on", Scalar("wheelchair")) : ("at", Point(arm.Root)),
            ("links", List(arm.Links[..chain].Select(link => Number(link.Length)))),
            ("hands", List(arm.Links[chain..].Select(link => Number(link.Length))) ?? new ListNode(default, [])),
            (
                "angles_deg",
                List(
                    arm.Links.Select((link, id) => Degrees(Core.Maths.PortableMath.Wrap(HeadingOf(id) - HeadingOf(link.Parent))))
                )
            ),
            ("limits_deg", List(arm.Links.Select(link => (YamlNode?)Point(link.Limits * (180 / Math.PI)) ?? Scalar("none")))),
            ("width", Number(arm.Width)),
            ("speed", Number(arm.Speed)),
            ("grip", Number(arm.Grip)),
            ("target", Scripted(BodyKind.Target).Single())
        );

        double HeadingOf(int? link) => link is { } id ? frame.States[scenario.FirstLink + id].Heading : 0;
    }

    private MapNode Car(int id, BodyState state)
    {
        var car = scenario.Cars[id];
        var vehicle = car.Vehicle;
        var isIdeal = car.Vehicle.Kind == VehicleKind.Ideal;
        var behaviour = FormationSettings.At(
            frame.Tick,
            car,
            _onFloor.Select(peer => scenario.Cars[peer]),
            scenario.Rate,
            behaviours
        );
        var next = car.GoalAfter(progress[id]?.GoalsPassed ?? 0);
        var goals = car.Goals.Skip(next).Concat(car.Goals.Take(car.Loops ? next : 0));
        return Map(
            ("name", Scalar(car.Name)),
            ("start", Point(state.Position)),
            ("heading_deg", Degrees(state.Heading)),
            ("goals", car.Roams is null ? Points(goals) : Scalar("random")),
            ("loop", car.Loops ? Scalar("true") : null),
            (
                "encounter",
                car.Encounter is var (at, lead) && progress[id]?.HasMet != true && scenario.Wheelchair is not null
                    ? Map(("at", Point(at)), ("lead", Number(lead)))
                    : null
            ),
            ("speed", Number(car.Speed, ScenarioDefaults.Speed)),
            ("behaviour", BehaviourWriter.Write(behaviour, behaviours)),
            ("senses", SensesSettings.Write(car.Senses)),
            ("pauses", car.Pauses is { } pauses ? Map(("every", Number(pauses.Every)), ("for", Number(pauses.For))) : null),
            ("limit_approach", car.LimitsApproach is { } limits ? Scalar(limits ? "true" : "false") : null),
            ("model_revision", Number(car.ModelRevision, CarSpec.LatestModelRevision)),
            ("compute", car.IsOnboard ? Scalar("onboard") : null),
            (
                "sensors",
                car.Sensors is { } sensors
                    ? Map(
                        ("bumper", sensors.HasBumper ? Scalar("true") : null),
                        ("range", Number(sensors.Range, defaultValue: 0)),
                        ("stop_within", Number(sensors.StopWithin, defaultValue: 0))
                    )
                    : null
            ),
            ("group", Number(car.Group, defaultValue: 0)),
            ("planner", car.Planner is null && scenario.Map is null ? null : PlannerOf(car.Planner)),
            ("arrive_within", Number(car.ArriveWithin, ScenarioDefaults.ArriveWithin)),
            ("radius", Number(car.Radius, ScenarioDefaults.Radius)),
            ("vehicle", vehicle.Kind == VehicleKind.Mecanum ? null : Scalar($"{vehicle.Kind}".ToLowerInvariant())),
            ("max_speed", isIdeal ? null : Number(vehicle.MaxSpeed, ScenarioDefaults.MaxSpeed)),
            ("max_accel", isIdeal ? null : Number(vehicle.MaxAccel, ScenarioDefaults.MaxAccel)),
            ("delay", Number(vehicle.Delay, defaultValue: isIdeal ? 0 : ScenarioDefaults.Delay)),
            ("motors", car.Motors is { } motors ? MotorSettings.Write(motors) : null),
            (
                "calibration",
                car.Motors is not null && vehicle.Calibration is { State: CalibrationState.Measured } measured
                    ? CalibrationSettings.Write(measured)
                    : null
            ),
            (
                vehicle.Kind == VehicleKind.Ackermann ? "max_steer_deg" : "max_turn_rate_deg",
                vehicle.Rolls ? Degrees(vehicle.MaxTurn) : null
            ),
            ("wheelbase", vehicle.Kind == VehicleKind.Ackermann ? Number(vehicle.Wheelbase) : null),
            (
                "pid",
                vehicle.Helm is { } helm && helm != new HelmSpec(Reverse: helm.Reverse)
                    ? Map(("kp", Number(helm.Kp)), ("ki", Number(helm.Ki)), ("kd", Number(helm.Kd)))
                    : null
            ),
            (
                "reverse",
                vehicle.Helm is { Reverse: var reverse } && reverse != new HelmSpec().Reverse
                    ? Scalar(reverse ? "true" : "false")
                    : null
            )
        );
    }
}
