using SwarmActors.Core.Behaviours;
using SwarmActors.Core.Bodies;
using SwarmActors.Core.Geometry;
using SwarmActors.Core.Maths;
using SwarmActors.Core.Planning;
using SwarmActors.Core.Setup;
using SwarmActors.Scenarios.Files;
using SwarmActors.Scenarios.Yaml;

namespace SwarmActors.Scenarios.Reading;

/// <summary>The settings that stand under <c>defaults</c>, and that a car or a crowd may override.</summary>
internal sealed record CarSettings(BehaviourReader Behaviours, PlannerSpec? Planner)
{
    public VehicleSettings Vehicle { get; private init; } = new();

    public double Radius { get; private init; } = ScenarioDefaults.Radius;

    public double Speed { get; private init; } = ScenarioDefaults.Speed * Behaviours.Scale;

    public double SpeedSpread { get; private init; }

    public double ArriveWithin { get; private init; } = ScenarioDefaults.ArriveWithin;

    public double Jitter { get; private init; }

    public int Group { get; private init; }

    public BehaviourSpec Behaviour { get; private init; } = Behaviours.DefaultsOf(Behaviours.Catalogue.Default);

    /// <summary>Whether each car gets the highest speed that any seed could give it, so that a fitted scale is the same for all seeds.</summary>
    public bool DrawsFastest { get; init; }

    private SensesSettings Senses { get; init; } = SensesSettings.Perfect;

    private bool IsOnboard { get; init; }

    private CarSensors Sensors { get; init; } = CarSensors.None;

    private VarietySettings Variety { get; init; } = new();

    private Pauses? Pauses { get; init; }

    private bool? LimitsApproach { get; init; }

    private int ModelRevision { get; init; } = CarSpec.LatestModelRevision;

    private Setting? SpeedSetting { get; init; }

    public CarSettings OverriddenBy(YamlSection section) =>
        this with
        {
            Vehicle = Vehicle.OverriddenBy(section),

            // An invalid radius counts as 0, so that it causes no further errors about the start.
            Radius = section["radius"] is { } radius ? radius.Number(InputLimits.Radius) ?? 0 : Radius,
            SpeedSetting = section["speed"] ?? SpeedSetting,
            Speed = section["speed"]?.Scaled(InputLimits.Speed) ?? Speed,
            SpeedSpread = section["speed_spread"]?.Scaled(InputLimits.Speed) ?? SpeedSpread,
            ArriveWithin = section["arrive_within"]?.Number(InputLimits.Length) ?? ArriveWithin,
            Jitter = section["jitter"]?.Scaled(InputLimits.Radius) ?? Jitter,
            Group = (int?)section["group"]?.WholeNumber(0, InputLimits.Cars) ?? Group,
            Behaviour = (section["behaviour"] is { } behaviour ? Behaviours.Read(behaviour, Behaviour) : null) ?? Behaviour,
            Senses = section["senses"]?.Group(Senses.OverriddenBy) ?? Senses,
            IsOnboard = section["compute"]?.Choice("host", "onboard") is { } compute ? compute == "onboard" : IsOnboard,
            Sensors = section["sensors"]?.Group(ReadSensors) ?? Sensors,
            Variety = section["variety"]?.Group(Variety.OverriddenBy) ?? Variety,
            Pauses = section["pauses"]?.Group(ReadPauses) ?? Pauses,
            LimitsApproach = section["limit_approach"]?.Flag() ?? LimitsApproach,
            ModelRevision = (int?)section["model_revision"]?.WholeNumber(0, CarSpec.LatestModelRevision) ?? ModelRevision,
            Planner = section["planner"] is { } planner ? ReadPlanner(planner) : Planner,
        };

    /// <summary>
    /// These settings with one car's variety, and its random preferred speed: normally distributed, in whole mm/s, within two
    /// deviations and the vehicle's top speed.
    /// </summary>
    public CarSettings DrawnFor(int car, long seed)
    {
        var varied = this with { Behaviour = Variety.DrawnFor(Behaviour, car, seed) };
        if (SpeedSpread == 0 || DrawsFastest)
            return varied with { Speed = Speed + 2 * SpeedSpread };

        var random = SeededRandom.For(seed, car, RandomPurpose.Speed);
        var draw = 0.0;
        do draw = random.Normal();
        while (Math.Abs(draw) > 2);
        return varied with
        {
            Speed = Math.Max(
                Speed / 4,
                Math.Min(Math.Round(1000 * (Speed + SpeedSpread * draw)) / 1000, Math.Max(Speed, Vehicle.ToVehicle().MaxSpeed))
            ),
        };
    }

    /// <param name="heading">Null to face the first goal.</param>
    public CarSpec ToCar(int id, string name, Vec2 start, double? heading, ImmutableArray<Vec2> goals, Region? roams)
    {
        var vehicle = Vehicle.ToVehicle();
        if (Speed > vehicle.MaxSpeed)
        {
            SpeedSetting?.Problems.Warn(
                SpeedSetting.At,
                $"{SpeedSetting.Path} is above the max_speed of {vehicle.MaxSpeed}, which wins. Raise that too."
            );
        }

        var state = new BodyState(start, heading ?? (goals.IsEmpty ? 0 : (goals[0] - start).Angle), Vec2.Zero);
        return new CarSpec(
            name,
            Radius,
            vehicle,
            state,
            Speed,
            Behaviour,
            goals,
            roams,
            ArriveWithin,
            Planner,
            Group,
            Schedule.Empty
        )
        {
            Motors = Vehicle.Motors,
            Pauses = Pauses?.For > 0 ? Pauses : null,
            LimitsApproach = LimitsApproach,
            IsOnboard = IsOnboard,
            Sensors = Sensors == CarSensors.None ? null : Sensors,
            Senses = Senses.For(id),
            ModelRevision = ModelRevision,
        };
    }

    private static PlannerSpec? PlannerNamed(Setting? name) =>
        name?.Choice("none", "roadmap", "random-walk") switch
        {
            "roadmap" => new PlannerSpec(PlannerKind.ShortestPath),
            "random-walk" => new PlannerSpec(PlannerKind.RandomWalk),
            _ => null,
        };

    private Pauses ReadPauses(YamlSection section)
    {
        var pauses = new Pauses(
            section["every"]?.Number(new Interval(1, 3600)) ?? Pauses?.Every ?? 20,
            section["for"]?.Number(new Interval(0, 3600)) ?? Pauses?.For ?? 3
        );
        if (pauses.For >= pauses.Every)
        {
            (section["for"] ?? section["every"])?.Error(
                $"gives a pause of {pauses.For} s in every {pauses.Every} s, so the car would never move."
            );
        }

        return pauses;
    }

    private CarSensors ReadSensors(YamlSection section)
    {
        var sensors = new CarSensors(
            section["bumper"]?.Flag() ?? Sensors.HasBumper,
            section["range"]?.Number(new Interval(0, 8)) ?? Sensors.Range,
            section["stop_within"]?.Number(new Interval(0, 8)) ?? Sensors.StopWithin
        );
        if (sensors.StopWithin > sensors.Range)
        {
            (section["stop_within"] ?? section["range"])?.Error(
                $"makes the car stop within {sensors.StopWithin} m, and its sensors' range is {sensors.Range} m. Give a longer range."
            );
        }

        return sensors;
    }

    private PlannerSpec? ReadPlanner(Setting setting) =>
        setting.Node is ScalarNode
            ? PlannerNamed(setting)
            : setting.Group(section =>
            {
                if (
                    (section["model"] is { } name ? PlannerNamed(name) : Planner ?? new PlannerSpec(PlannerKind.ShortestPath))
                    is not { } planner
                )
                {
                    return null;
                }

                planner = planner with { Density = section["density"]?.Number(new Interval(0.1, 50)) ?? planner.Density };
                return planner.Kind == PlannerKind.RandomWalk
                    ? planner with
                    {
                        Blind = section["blind"]?.Flag() ?? planner.Blind,
                    }
                    : planner with
                    {
                        Kind = section["search"]?.Choice("shortest", "breadth-first") switch
                        {
                            null => planner.Kind,
                            "shortest" => PlannerKind.ShortestPath,
                            _ => PlannerKind.BreadthFirst,
                        },
                        Shortcut = section["shortcut"]?.Flag() ?? planner.Shortcut,
                    };
            });
}
