using SwarmActors.Core.Behaviours;
using SwarmActors.Core.Bodies;
using SwarmActors.Core.Geometry;
using SwarmActors.Core.Maths;
using SwarmActors.Core.Planning;
using SwarmActors.Core.Setup;

namespace SwarmActors.Core.Labs;

/// <summary>Gets the real cars to where a scenario starts them. That is a scenario too, so it is guarded like any other.</summary>
public static class StartMarks
{
    /// <summary>Seconds that the cars are given.</summary>
    public const double Patience = 60;

    // m/s.
    private const double Speed = 0.4;

    // Metres from its mark at which a car is there. One that rolls cannot correct a sideways error.
    private const double Within = 0.03;
    private const double WithinRolling = 0.1;

    // Radians by which a car that rolls may be askew.
    private const double Askew = 0.35;

    // A car that rolls comes in along its heading, through points this many metres behind its mark.
    private static readonly double[] RunUp = [0.9, 0.6, 0.3];

    /// <param name="places">Where each real body is, by name.</param>
    public static Scenario Drive(LabRun run, IReadOnlyDictionary<string, BodyState> places)
    {
        var floor = run.Scenario.FloorPlan;
        var cars = RealCars(run)
            .Select(car =>
                car with
                {
                    Speed = Math.Min(Speed, car.Vehicle.MaxSpeed),
                    Behaviour = BehaviourCatalogue.BuiltIn.Models[0].Defaults(),
                    Goals =
                    [
                        .. car.Vehicle.Rolls && !IsOnMark(car, places[car.Name]) ? RunUpOf(car, floor) : [],
                        car.Start.Position,
                    ],
                    Roams = null,
                    ArriveWithin = car.Vehicle.Rolls ? WithinRolling : Within,
                    Planner = run.Scenario.Map is null ? null : new PlannerSpec(PlannerKind.ShortestPath),
                    Schedule = Schedule.Empty,
                }
            );
        return run.WithOnly(cars).StartingAt(places) with
        {
            Name = "to the start marks",
            Duration = Patience,
            UntilArrived = true,
        };
    }

    /// <summary>Each car that is not on its mark, and by how much.</summary>
    public static IEnumerable<string> Misses(LabRun run, IReadOnlyDictionary<string, BodyState> places) =>
        from car in RealCars(run)
        let place = places[car.Name]
        where !IsOnMark(car, place)
        select FormattableString.Invariant($"{car.Name} is {(place.Position - car.Start.Position).Length:0.00} m")
            + (car.Vehicle.Rolls ? FormattableString.Invariant($" and {TurnTo(car, place) * 180 / Math.PI:0}°") : "")
            + " off its mark";

    private static IEnumerable<CarSpec> RealCars(LabRun run) => run.Scenario.Cars.Where((_, id) => run.Scenario.IsTracked(id));

    private static bool IsOnMark(CarSpec car, BodyState place) =>
        (place.Position - car.Start.Position).Length <= WithinRolling && (!car.Vehicle.Rolls || TurnTo(car, place) <= Askew);

    private static double TurnTo(CarSpec car, BodyState place) => Math.Abs(PortableMath.Wrap(car.Start.Heading - place.Heading));

    private static IEnumerable<Vec2> RunUpOf(CarSpec car, FloorPlan floor) =>
        RunUp
            .Select(behind => car.Start.Position - Vec2.FromAngle(car.Start.Heading) * behind)
            .Where(point => floor.IsClear(new Segment(point, car.Start.Position), car.Radius + 2 * FloorPlan.Margin));
}
