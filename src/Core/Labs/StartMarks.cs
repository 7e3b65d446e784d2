using SwarmActors.Core.Behaviours;
using SwarmActors.Core.Behaviours.Crowds;
using SwarmActors.Core.Bodies;
using SwarmActors.Core.Geometry;
using SwarmActors.Core.Maths;
using SwarmActors.Core.Planning;
using SwarmActors.Core.Setup;
using SwarmActors.Core.Vehicles;

namespace SwarmActors.Core.Labs;

/// <summary>
/// Plans the drive of the real cars to their start positions, in legs: across the floor, and then exactly onto the marks. Each
/// leg is a scenario, so it is guarded like any other. Every <c>places</c> parameter holds the real bodies' states, by name.
/// </summary>
public sealed class StartMarks(LabRun run)
{
    // Starting afresh is the best way to clear a jam of cars that roll, so a leg is short and there may be several.
    private const double LegSeconds = 20;
    private const int MaxLegs = 6;

    // m/s.
    private const double Speed = 0.4;

    // Metres from its mark at which a car has finished crossing the floor.
    private const double NearDistance = 0.3;

    // Metres by which a car may be off its mark.
    private const double PositionTolerance = 0.06;

    // Metres by which the wheelchair may be off its start, since a person parks it.
    private const double WheelchairTolerance = 0.5;

    // Radians by which a car may be off the mark's heading.
    private const double HeadingTolerance = 0.17;

    // m/s below which it is at rest.
    private const double StandingSpeed = 0.03;

    private readonly ImmutableArray<CarSpec> _cars = [.. run.Scenario.Cars.Where((_, id) => run.Scenario.IsTracked(id))];
    private int _legs;
    private bool _isCrossing;

    /// <summary>The behaviours that the legs use.</summary>
    public BehaviourCatalogue Behaviours { get; } = new([BehaviourCatalogue.BuiltIn.Default, ParkingModel]);

    /// <summary>
    /// The behaviour that puts a car onto its mark. No scenario can name it, but a recorded leg needs it to verify.
    /// </summary>
    public static BehaviourModel ParkingModel => ParkingBehaviour.Model;

    /// <summary>The next leg; null when the cars are on their marks, or the limit on legs is reached.</summary>
    public Scenario? NextLeg(IReadOnlyDictionary<string, BodyState> places)
    {
        if (!Misses(places).Any() || _legs++ == MaxLegs)
            return null;
        _isCrossing = !_isCrossing && !AreNear(places);
        var cars = _cars.Select(car =>
            car with
            {
                Behaviour = _isCrossing ? PedestrianParameters.Unhurried : ParkingBehaviour.Facing(car.Start.Heading),
                Vehicle = car.Vehicle with { Helm = new HelmSpec() },
                Speed = Math.Min(Speed, car.Vehicle.MaxSpeed),
                Goals = [car.Start.Position],
                Roams = null,
                Loops = false,
                Planner = _isCrossing ? PlannerFor(car) : null,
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
                    : IsOnMark(pair.First, pair.Second) && pair.Second.Velocity.Length < StandingSpeed
            );

    /// <summary>Each car that is not on its mark, and by how much.</summary>
    public IEnumerable<string> Misses(IReadOnlyDictionary<string, BodyState> places) =>
        from car in _cars
        where places.ContainsKey(car.Name)
        let place = places[car.Name]
        where !IsOnMark(car, place)
        select $"{car.Name} is {(place.Position - car.Start.Position).Length:0.00} m and {HeadingError(car, place) * 180 / Math.PI:0}° off its mark";

    /// <summary>Where the scenario has a real wheelchair begin its route; null if it has no such route.</summary>
    internal Vec2? WheelchairMark =>
        run.Scenario.Wheelchair is { Script: { Moves: true } script } && run.Scenario.IsReal(run.Scenario.Cars.Length)
            ? script.Start
            : null;

    /// <summary>Says by how much the wheelchair is off its mark; null if it is near, or is not seen.</summary>
    internal string? WheelchairMiss(IReadOnlyDictionary<string, BodyState> places) =>
        WheelchairMark is { } mark
        && places.TryGetValue(run.Scenario.Wheelchair!.Name, out var place)
        && (place.Position - mark).Length is > WheelchairTolerance and var metres
            ? $"the wheelchair is {metres:0.0} m from its start"
            : null;

    /// <summary>Null on an empty floor. A car's own planner may walk at random, so only its density is kept.</summary>
    private PlannerSpec? PlannerFor(CarSpec car)
    {
        var shortest = new PlannerSpec(PlannerKind.ShortestPath);
        return run.Scenario is { Map: null, Obstacles.IsEmpty: true }
            ? null
            : shortest with
            {
                Density = Math.Max(shortest.Density, car.Planner?.Density ?? 0),
            };
    }

    private static bool IsOnMark(CarSpec car, BodyState place) =>
        (place.Position - car.Start.Position).Length <= PositionTolerance && HeadingError(car, place) <= HeadingTolerance;

    private static double HeadingError(CarSpec car, BodyState place) =>
        Math.Abs(PortableMath.Wrap(car.Start.Heading - place.Heading));

    private static bool IsNear(CarSpec car, BodyState place) => (place.Position - car.Start.Position).Length <= NearDistance;
}
