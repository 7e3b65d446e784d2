using SwarmActors.Core.Behaviours;
using SwarmActors.Core.Bodies;
using SwarmActors.Core.Geometry;
using SwarmActors.Core.Setup;
using SwarmActors.Core.Vehicles;
using SwarmActors.Scenarios.Yaml;

namespace SwarmActors.Scenarios.Reading;

/// <summary>The settings that stand under <c>defaults</c>, and that a car or a crowd may override.</summary>
internal sealed record CarSettings(BehaviourCatalogue Catalogue)
{
    private const double MecanumDelay = 0.02;

    public VehicleKind Kind { get; private init; } = VehicleKind.Mecanum;

    public double Radius { get; private init; } = 0.15;

    public double MaxSpeed { get; private init; } = 1;

    public double MaxAccel { get; private init; } = 2;

    public double? Delay { get; private init; }

    public double Speed { get; private init; } = 0.6;

    public double ArriveWithin { get; private init; } = 0.1;

    public double Jitter { get; private init; }

    public BehaviourSpec Behaviour { get; private init; } = Catalogue.Models[0].Defaults();

    public Vehicle Vehicle => Kind == VehicleKind.Ideal ? Vehicle.Ideal(Delay ?? 0) : new(Kind, MaxSpeed, MaxAccel, Delay ?? MecanumDelay);

    public CarSettings OverriddenBy(Section section)
    {
        section["planner"]?.Choice("none");
        return this with
        {
            Kind = section["vehicle"]?.Choice("mecanum", "ideal") is { } kind ? Enum.Parse<VehicleKind>(kind, ignoreCase: true) : Kind,
            Radius = section["radius"]?.Number(Limits.Radius) ?? Radius,
            MaxSpeed = section["max_speed"]?.Number(Limits.MovingSpeed) ?? MaxSpeed,
            MaxAccel = section["max_accel"]?.Number(Limits.Acceleration) ?? MaxAccel,
            Delay = section["delay"]?.Number(Limits.Delay) ?? Delay,
            Speed = section["speed"]?.Number(Limits.Speed) ?? Speed,
            ArriveWithin = section["arrive_within"]?.Number(Limits.Length) ?? ArriveWithin,
            Jitter = section["jitter"]?.Number(Limits.Radius) ?? Jitter,
            Behaviour = (section["behaviour"] is { } behaviour ? BehaviourReader.Read(behaviour, Behaviour, Catalogue) : null) ?? Behaviour,
        };
    }

    /// <param name="heading">Null to face the first goal.</param>
    public CarSpec ToCar(string name, Vec2 start, double? heading, ImmutableArray<Vec2> goals, Region? roams)
    {
        var state = new BodyState(start, heading ?? (goals.IsEmpty ? 0 : (goals[0] - start).Angle), Vec2.Zero);
        return new CarSpec(name, Radius, Vehicle, state, Speed, Behaviour, goals, roams, ArriveWithin);
    }
}
