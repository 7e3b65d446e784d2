using SwarmActors.Core.Behaviours;
using SwarmActors.Core.Bodies;
using SwarmActors.Core.Maths;
using SwarmActors.Core.Planning;
using SwarmActors.Core.Setup;
using SwarmActors.Core.Vehicles;

namespace SwarmActors.Core.Labs;

/// <summary>
/// Gets the real cars to where a scenario starts them, in legs: across the floor, and then exactly onto the marks. Each
/// leg is a scenario, so it is guarded like any other. Every <c>places</c> says where the real bodies are, by name.
/// </summary>
public sealed class StartMarks(LabRun run)
{
    // A jam of cars that roll is best undone by starting afresh, so a leg is short and there may be several.
    private const double LegSeconds = 20;
    private const int MostLegs = 6;

    // m/s, and the metres from its mark at which a car has crossed.
    private const double Speed = 0.4;
    private const double Near = 0.3;

    // Metres and radians by which a car may be off its mark, and the m/s below which it stands.
    private const double Within = 0.06;
    private const double Askew = 0.17;
    private const double Standing = 0.03;

    private readonly ImmutableArray<CarSpec> _cars = [.. run.Scenario.Cars.Where((_, id) => run.Scenario.IsTracked(id))];
    private int _legs;
    private bool _isCrossing;

    /// <summary>What the legs' cars need.</summary>
    public BehaviourCatalogue Behaviours { get; } = new([BehaviourCatalogue.BuiltIn.Models[0], ParkingModel]);

    /// <summary>The behaviour that puts a car onto its mark. No scenario can name it, but a recorded leg needs it to verify.</summary>
    public static BehaviourModel ParkingModel => Parking.Model;

    /// <summary>Null when the cars are on their marks, or have had their tries.</summary>
    public Scenario? NextLeg(IReadOnlyDictionary<string, BodyState> places)
    {
        if (!Misses(places).Any() || _legs++ == MostLegs)
            return null;
        _isCrossing = !_isCrossing && !AreNear(places);
        var planner = _isCrossing && run.Scenario.Map is not null ? new PlannerSpec(PlannerKind.ShortestPath) : null;
        var cars = _cars.Select(car =>
            car with
            {
                Behaviour = _isCrossing ? Behaviours.Models[0].Defaults() : Parking.Facing(car.Start.Heading),
                Vehicle = car.Vehicle with { Helm = new HelmSpec() },
                Speed = Math.Min(Speed, car.Vehicle.MaxSpeed),
                Goals = [car.Start.Position],
                Roams = null,
                Planner = planner,
                Schedule = Schedule.Empty,
                Group = 0,
                Encounter = null,
            }
        );
        return run.WithOnly(cars).StartingAt(places) with
        {
            Name = _isCrossing ? "to the start marks" : "onto the start marks",
            Duration =
                LegSeconds
                + (_isCrossing ? _cars.Max(car => (places[car.Name].Position - car.Start.Position).Length) / Speed : 0),
            UntilArrived = false,
        };
    }

    public bool AreNear(IReadOnlyDictionary<string, BodyState> places) => _cars.All(car => IsNear(car, places[car.Name]));

    /// <summary>Whether these states end the present leg.</summary>
    public bool EndLeg(ImmutableArray<BodyState> states) =>
        _cars
            .Zip(states)
            .All(pair =>
                _isCrossing
                    ? IsNear(pair.First, pair.Second)
                    : IsOnMark(pair.First, pair.Second) && pair.Second.Velocity.Length < Standing
            );

    /// <summary>Each car that is not on its mark, and by how much.</summary>
    public IEnumerable<string> Misses(IReadOnlyDictionary<string, BodyState> places) =>
        from car in _cars
        let place = places[car.Name]
        where !IsOnMark(car, place)
        select $"{car.Name} is {(place.Position - car.Start.Position).Length:0.00} m and {TurnTo(car, place) * 180 / Math.PI:0}° off its mark";

    private static bool IsOnMark(CarSpec car, BodyState place) =>
        (place.Position - car.Start.Position).Length <= Within && TurnTo(car, place) <= Askew;

    private static double TurnTo(CarSpec car, BodyState place) => Math.Abs(PortableMath.Wrap(car.Start.Heading - place.Heading));

    private static bool IsNear(CarSpec car, BodyState place) => (place.Position - car.Start.Position).Length <= Near;
}
