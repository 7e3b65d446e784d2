using SwarmActors.Core.Behaviours;
using SwarmActors.Core.Bodies;
using SwarmActors.Core.Setup;
using SwarmActors.Core.Vehicles;

namespace SwarmActors.Core.Labs;

/// <summary>The numbers by which an onboard car's firmware runs its behaviour, in the order of <c>struct settings</c> in <c>firmware/world.h</c>.</summary>
internal static class OnboardSettings
{
    public const int Count = 27;

    /// <summary>The place of the model's number among them.</summary>
    public const int ModelAt = 18;

    /// <summary>A position is sent in units of 2 mm.</summary>
    public const double PositionsPerMetre = 500;

    /// <summary>The behaviours that the firmware has, by its numbers for them.</summary>
    public static readonly ImmutableArray<string> Models = ["flock", "stay-within", "social-force"];

    private const int None = -1;

    /// <param name="bodies">Those that are broadcast, in order.</param>
    /// <param name="heading">That which a mecanum car is to hold.</param>
    public static int[] For(Scenario scenario, ImmutableArray<Body> bodies, int id, int tick, double heading)
    {
        var car = scenario.Cars[id];
        var (vehicle, helm, behaviour) = (car.Vehicle, car.Vehicle.Helm ?? new HelmSpec(), car.BehaviourAt(tick).Behaviour);
        var goal = car.Goals.LastOrDefault() * PositionsPerMetre;
        var cars = bodies.RemoveAll(body => body.Kind != BodyKind.Car).Select(body => scenario.Cars[body.Id]).ToList();
        var peers = cars.Index()
            .Where(other => other.Item.Group == car.Group && other.Item.BehaviourAt(tick).Behaviour.Model == behaviour.Model);
        double[] numbers =
        [
            .. Frame(PlaceOf(body => body.Id == id), heading * 1000, car.Speed * 1000),
            .. Frame(goal.X, goal.Y, car.Goals.IsEmpty ? 0 : 1),
            .. Frame(peers.Sum(peer => 1 << peer.Index), vehicle.SpeedLimit * 1000, vehicle.MaxAccel * 100),
            .. Frame(
                scenario.Arena?.Width * PositionsPerMetre / 2 ?? 0,
                scenario.Arena?.Height * PositionsPerMetre / 2 ?? 0,
                vehicle.MaxTurn * 1000
            ),
            .. Frame(helm.Kp * 1000, helm.Ki * 1000, helm.Kd * 1000),
            .. Frame(cars.Count, PlaceOf(body => body.Kind == BodyKind.Leader), PlaceOf(body => body.Kind == BodyKind.Predator)),
            WhyNot(behaviour) is null && car.Goals.Length <= 1 ? Models.IndexOf(behaviour.Model) : None,
            .. ParametersOf(behaviour).Select(parameter => parameter.Value),
        ];
        return
        [
            .. numbers.Select(number => (int)Math.Round(Math.Clamp(number, -CarFrame.Largest, CarFrame.Largest))),
            .. new int[Count - numbers.Length],
        ];

        int PlaceOf(Func<Body, bool> isIt) =>
            bodies.Index().Where(body => isIt(body.Item)).Select(body => body.Index).FirstOrDefault(None);
        static double[] Frame(double a, double b, double c) => [a, b, c];
    }

    /// <summary>Why the firmware cannot run a behaviour; null if it can.</summary>
    public static string? WhyNot(BehaviourSpec behaviour) =>
        !Models.Contains(behaviour.Model)
            ? $"its behaviour is {behaviour.Model}, and the firmware has only {string.Join(", ", Models)}"
        : behaviour.Choices.GetValueOrDefault("form") == "tutorial" ? "the firmware lacks the tutorial form of social-force"
        : ParametersOf(behaviour)
            .Where(parameter => Math.Abs(parameter.Value) > CarFrame.Largest)
            .Select(parameter => $"its {parameter.Key} is too large for the firmware's fixed point")
            .FirstOrDefault();

    private static (string Key, double Value)[] ParametersOf(BehaviourSpec behaviour)
    {
        return behaviour.Model switch
        {
            "flock" =>
            [
                Of("strength", 100),
                Of("balance"),
                Of("scale"),
                Of("fear"),
                ("brake", behaviour.Choices.GetValueOrDefault("brake") == "true" ? 1 : 0),
            ],
            "stay-within" =>
            [
                ("radius", Of("radius", PositionsPerMetre).Value - Of("margin", PositionsPerMetre).Value),
                Of("centre_x", PositionsPerMetre),
                Of("centre_y", PositionsPerMetre),
            ],
            "social-force" =>
            [
                Of("strength", 100),
                Of("relaxation"),
                Of("falloff"),
                Of("wall_falloff"),
                Of("turn"),
                Of("slow_within"),
                Of("range"),
            ],
            _ => [],
        };

        (string Key, double Value) Of(string key, double perUnit = 1000) => (key, behaviour.Numbers[key] * perUnit);
    }
}
