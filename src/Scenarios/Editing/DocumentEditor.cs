using SwarmActors.Core.Behaviours;
using SwarmActors.Core.Bodies;
using SwarmActors.Core.Geometry;
using SwarmActors.Core.Planning;
using SwarmActors.Core.Setup;
using SwarmActors.Scenarios.Files;
using SwarmActors.Scenarios.Reading.Timelines;
using SwarmActors.Scenarios.Writing;
using SwarmActors.Scenarios.Yaml;
using static SwarmActors.Scenarios.Editing.DocumentNormaliser;
using static SwarmActors.Scenarios.Yaml.YamlNodes;

namespace SwarmActors.Scenarios.Editing;

/// <summary>Makes a <see cref="SetUpEdit"/> in a scenario's document, in which every listed body has a name.</summary>
/// <param name="scenario">What the document gives before the edit.</param>
internal sealed class DocumentEditor(MapNode root, Scenario scenario, BehaviourCatalogue behaviours)
{
    // Metres: the width of a new obstacle, and the distance of a new car's goal.
    private const double NewObstacleSize = 0.5;
    private const double NewGoalDistance = 1;

    private readonly ImmutableArray<Body> _bodies = scenario.ListBodies();
    private readonly MapNode _defaults = root["defaults"] as MapNode ?? Map();

    /// <summary>Null if the body has no entry of its own, or cannot be changed in that way.</summary>
    /// <exception cref="BadInputException">There is no such body.</exception>
    public MapNode? Apply(SetUpEdit edit) =>
        edit switch
        {
            SetUpEdit.Move(var name, var to) => Change(name, (entry, body) => Moved(entry, body, to)),
            SetUpEdit.Turn(var name, var degrees) when Find(name).Kind != BodyKind.Arm => Change(name, (entry, _) =>
                entry.With("heading_deg", Number(degrees))
            ),
            SetUpEdit.Resize(var name, var size) when Find(name).Kind == BodyKind.Obstacle => Change(name, (entry, body) =>
                body.Shape.IsDisc ? entry.With("radius", Number(size.X / 2)) : entry.With("size", Point(size))
            ),
            SetUpEdit.MoveGoal(var name, >= 0 and var index, var to)
                when Find(name).Kind != BodyKind.Arm && Find(name).Id < scenario.Movers => Change(name, (entry, body) =>
                WithGoal(entry, body, index, to)
            ),
            SetUpEdit.AddCar(var at, var like, var name) => Append("cars", NewCar(at, FindCar(like), name)),
            SetUpEdit.AddObstacle(var at, var isBox) => Append("obstacles", NewObstacle(at, isBox)),
            SetUpEdit.Remove(var name) => Change(name, (_, _) => null) is { } without ? WithoutTimelineOf(name, without) : null,
            SetUpEdit.Switch(var car, var behaviour) => WithBehaviours(car, _ => behaviour),
            SetUpEdit.Tune(var car, { } model, var key, var value) => WithBehaviours(car, spec =>
                spec.Model == model ? spec.With(key, value) : spec
            ),
            SetUpEdit.Tune(null, null, _, var speed) => ForAllCars("speed", Number(speed)),
            SetUpEdit.Tune({ } car, null, _, var speed) => Change(FindCar(car).Name, (entry, _) =>
                WithoutDraw(entry, "speed_spread").With("speed", Number(speed))
            ),
            _ => null,
        };

    private static ImmutableArray<Vec2> WithPoint(ImmutableArray<Vec2> points, int index, Vec2 point) =>
        index < points.Length ? points.SetItem(index, point) : points.Add(point);

    private static Vec2? PointIn(YamlNode? node) => node is null ? null : new Setting(node, "", new Problems()).Point();

    /// <summary>Takes a car out of the timeline's entries, and drops those that were only for it.</summary>
    private static MapNode WithoutTimelineOf(string car, MapNode document) =>
        document.With("timeline", List(document.Groups("timeline").Select(entry => WithoutCar(entry, car))));

    private static MapNode? WithoutCar(MapNode entry, string car)
    {
        if (entry["when"] is MapNode when && WithoutCar(when, car) is var trigger && trigger != when)
            return trigger is null ? null : WithoutCar(entry.With("when", trigger), car);

        foreach (var key in TimelineReader.ActionsOnNames.Prepend("cars"))
        {
            if (entry[key] is { } names && (names is ListNode list ? list.Items : [names]) is var items && items.Any(IsTheCar))
                return List(items.RemoveAll(IsTheCar)) is { } others ? entry.With(key, others) : null;
        }

        return entry;

        bool IsTheCar(YamlNode name) => name is ScalarNode scalar && scalar.Text == car;
    }

    private Body Find(string name) =>
        _bodies.FirstOrDefault(body => body.Name == name)
        ?? throw new BadInputException(scenario.Name, $"{name} is not in the set-up.");

    private Body FindCar(string name) =>
        Find(name) is { Kind: BodyKind.Car } car ? car : throw new BadInputException(scenario.Name, $"{name} is not a car.");

    /// <summary>Replaces a body's entry, or with null removes it.</summary>
    private MapNode? Change(string name, Func<MapNode, Body, MapNode?> change)
    {
        var body = Find(name);
        return body.Kind switch
        {
            BodyKind.Car => InList("cars"),
            BodyKind.Obstacle => InList("obstacles"),
            BodyKind.Person => InList("people"),
            BodyKind.Target when root["arm"] is MapNode arm => root.With("arm", InGroup(arm, "target")),
            _ => InGroup(root, $"{body.Kind}".ToLowerInvariant()),
        };

        MapNode? InGroup(MapNode parent, string key) =>
            parent[key] is MapNode entry ? parent.With(key, change(entry, body)) : null;

        MapNode? InList(string key) =>
            root.Groups(key) is var entries && entries.Any(entry => NameIn(entry) == name)
                ? root.With(key, List(entries.Select(entry => NameIn(entry) == name ? change(entry, body) : entry)))
                : null;
    }

    private MapNode Append(string key, MapNode entry) => root.With(key, List([.. root.Groups(key), entry]));

    /// <summary>Switches off a random draw, such as jitter, that would change what has just been set.</summary>
    private MapNode WithoutDraw(MapNode car, string key) => car.With(key, _defaults[key] is null ? null : Number(0));

    private MapNode Moved(MapNode entry, Body body, Vec2 to)
    {
        var shift = to - body.Start.Position;
        return body.Kind == BodyKind.Car ? WithoutDraw(entry, "jitter").With("start", Point(to))
            : body.Kind == BodyKind.Arm
                ? entry.With(
                    "at",
                    Point(
                        scenario.Arm!.Root + shift
                            ?? throw new BadInputException(scenario.Name, "the wheelchair carries the arm.")
                    )
                )
            : entry["drive"] is not null
                ? entry.Without("start", "at").With("shift", Point((PointIn(entry["shift"]) ?? Vec2.Zero) + shift))
            : entry.With(body.Kind is BodyKind.Wheelchair or BodyKind.Person ? "start" : "at", Point(to));
    }

    private MapNode WithGoal(MapNode entry, Body body, int index, Vec2 to)
    {
        if (body.Kind == BodyKind.Car)
            return entry.With("goals", Points(WithPoint(scenario.Cars[body.Id].Goals, index, to)));

        // The wheelchair's goal goes with the end of its path.
        var path = scenario.Scripted[body.Id - scenario.Cars.Length].Script.Path;
        var endsAtGoal = path is [.., var last] && PointIn(entry["goal"]) == last;
        path = WithPoint(path, index, to);
        return entry.With("path", Points(path)).With("goal", endsAtGoal ? Point(path[^1]) : entry["goal"]);
    }

    private MapNode NewCar(Vec2 at, Body like, string? name)
    {
        var template = scenario.Cars[like.Id];
        var own = Map(
            (
                "name",
                Scalar(
                    name is not null && _bodies.All(body => body.Name != name) ? name : FreeName("car", scenario.Cars.Length + 1)
                )
            ),
            ("start", Point(at)),
            (
                "goals",
                template.Roams is not null ? Scalar("random")
                : template.Goals.IsEmpty ? null
                : Points(GoalNear(at, template.Radius))
            )
        );
        var settings = SettingsIn(EntriesByCar(root).ElementAtOrDefault(like.Id) ?? Map());
        return WithoutDraw(own with { Entries = [.. own.Entries, .. settings.Entries] }, "jitter");
    }

    // The first free place on a circle round the start, beginning towards the middle of the floor.
    private IEnumerable<Vec2> GoalNear(Vec2 start, double radius) =>
        Enumerable
            .Range(0, 12)
            .Select(step =>
                start
                + Vec2.FromAngle(((scenario.Walls?.Floor.Centre ?? Vec2.Zero) - start).Angle + step * Math.Tau / 12)
                    * NewGoalDistance
            )
            .Where(goal => scenario.FloorPlan.IsClear(goal, radius + FloorPlan.Margin))
            .Where(goal =>
                scenario.Cars.All(car => car.Goals is not [.., var last] || (last - goal).Length > 2 * (radius + car.Radius))
            )
            .Take(1);

    private MapNode NewObstacle(Vec2 at, bool isBox) =>
        SetUpWriter.Fixed(
            new ObstacleSpec(
                FreeName(isBox ? "box" : "post", 1),
                at,
                isBox ? Shape.Box(new Vec2(NewObstacleSize, NewObstacleSize), heading: 0) : Shape.Disc(NewObstacleSize / 2)
            )
        );

    private string FreeName(string prefix, int first) =>
        Enumerable
            .Range(first, _bodies.Length + 1)
            .Select(number => $"{prefix}{number}")
            .Except(_bodies.Select(body => body.Name))
            .First();

    private MapNode? WithBehaviours(string? car, Func<BehaviourSpec, BehaviourSpec> change)
    {
        if (car is not null)
            return Change(FindCar(car).Name, (entry, body) => entry.With("behaviour", Changed(body.Id)));

        var cars = root.Groups("cars");
        var crowds = root.Groups("crowds");
        List<int> firstIds =
        [
            .. Enumerable.Range(0, cars.Length),
            .. crowds.Select((_, at) => cars.Length + crowds[..at].Sum(CountOf)),
        ];
        if (firstIds.Select(Changed).DistinctBy(YamlWriter.Flow).ToList() is [var shared])
            return ForAllCars("behaviour", shared);

        return root.With("cars", List(cars.Select((entry, id) => entry.With("behaviour", Changed(id)))))
            .With("crowds", List(crowds.Select((entry, at) => entry.With("behaviour", Changed(firstIds[cars.Length + at])))));

        YamlNode Changed(int id) => BehaviourWriter.Write(change(scenario.Cars[id].Behaviour), behaviours);
    }

    private MapNode ForAllCars(string key, YamlNode? value) =>
        root.With("defaults", _defaults.With(key, value))
            .With("cars", List(root.Groups("cars").Select(entry => entry.Without(key))))
            .With("crowds", List(root.Groups("crowds").Select(entry => entry.Without(key))));
}
