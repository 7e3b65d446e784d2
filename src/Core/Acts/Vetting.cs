using SwarmActors.Core.Bodies;
using SwarmActors.Core.Faults;
using SwarmActors.Core.Geometry;
using SwarmActors.Core.Runs;
using SwarmActors.Core.Setup;

namespace SwarmActors.Core.Acts;

/// <summary>Says why an act cannot be done, in words for the person who tried it.</summary>
public static class Vetting
{
    /// <summary>m/s, for the wheelchair and the formation controls.</summary>
    public const double TopSpeed = 1.5;

    private const double Furthest = 10_000;
    private const double LongestFault = 600;

    // Metres that an obstacle is put down beyond where a car could stop.
    private const double Spare = 0.05;

    /// <summary>The faults that need nothing of the guard which it had to allow for from the start.</summary>
    public static ImmutableArray<FaultKind> Injectable { get; } =
    [
        .. Enum.GetValues<FaultKind>()
            .Except([FaultKind.PoseNoise, FaultKind.PoseSwap, FaultKind.RadioDelay, FaultKind.EmergencyStop]),
    ];

    /// <summary>Null if a live run may do it now.</summary>
    public static string? Refusal(Act act, Scenario scenario, int tick, Frame? newest) =>
        FaultOf(act, scenario, tick) ?? DangerOf(act, scenario, newest);

    /// <summary>Null if it fits the scenario.</summary>
    internal static string? FaultOf(Act? act, Scenario scenario, int tick) =>
        act switch
        {
            DriveChair when scenario.Wheelchair is null => "This scenario has no wheelchair.",
            DriveChair drive => IfReal(scenario, scenario.Cars.Length) ?? IfTooFast(drive.Velocity.Length),
            LeadBody(var body, _)
                when body < scenario.Cars.Length
                    || body >= scenario.FirstLink
                    || body == scenario.IdOf(BodyKind.Wheelchair)
                    || scenario.IsPassing(body) => "Only a mark or a moving obstacle can be led.",
            LeadBody(var body, var to) => IfReal(scenario, body) ?? IfNowhere(to),
            SwitchBehaviour { Behaviour: { Model: not null, Numbers: not null, Choices: not null } } change => IfNoCar(
                scenario,
                change.Car
            ),
            Tune { Key: not null } tune => IfNoCar(scenario, tune.Car)
                ?? (
                    double.IsFinite(tune.Value)
                    && (tune.Model is not null || tune.Value is >= 0 and <= Vehicles.Vehicle.SpeedCeiling)
                        ? null
                        : $"{tune.Key} cannot be {tune.Value}."
                ),
            HoldControl(var move, var rotate, var expand) => IfTooFast(move.Length)
                ?? IfTooFast(Math.Abs(rotate))
                ?? IfTooFast(Math.Abs(expand)),
            MoveGoal(var car, var index, var to) => IfNoCar(scenario, car)
                ?? (
                    index < 0 || index >= Math.Max(1, scenario.Cars[car].Goals.Length)
                        ? "There is no such goal."
                        : IfNoRoom(scenario, to, scenario.Cars[car].Radius)
                ),
            MoveObstacle(var index, var to) => index < 0 || index >= scenario.Obstacles.Length
                ? "There is no such obstacle."
                : IfNowhere(to),
            AddCar when !scenario.Cars[^1].IsSpare => "There is no spare car left. Save the set-up, and run that file with --ui.",
            AddCar(var at, var like) => IfNoCar(scenario, like) ?? IfNoRoom(scenario, at, scenario.Cars[^1].Radius),
            RemoveCar(var car) => IfNoCar(scenario, car)
                ?? IfReal(scenario, car)
                ?? (scenario.Cars[car].Schedule.Leaves <= tick ? "That car has gone already." : null),
            InjectFault fault => FaultOf(fault, scenario),
            RunOn or ChairCame => null,
            _ => "That is nothing that can be done.",
        };

    /// <summary>Null if it endangers no car as they move now. Only a live run asks this: a journal holds what was allowed.</summary>
    private static string? DangerOf(Act act, Scenario scenario, Frame? newest)
    {
        if (act is not MoveObstacle(var index, var to))
            return null;

        // It may stand for real furniture, which stays where it is.
        var (name, _, shape) = scenario.Obstacles[index];
        if (scenario.RealBodies.Any(body => body.Kind == BodyKind.Car))
            return $"With real cars, {name} can be moved only in the scenario.";

        var cars = scenario.Cars.Index().Where(car => !car.Item.IsSpare && !(car.Item.Schedule.Leaves <= newest?.Tick)).ToList();
        foreach (var (id, car) in cars)
        {
            // A car that is yet to enter keeps its place too.
            var state = newest is null || newest.Notes.Absent.Contains(id) ? car.Start : newest.States[id];
            if (
                shape.ClearanceOf(state.Position - to).Distance
                < car.Radius + Spare + car.Vehicle.StoppingDistanceFrom(state.Velocity.Length, scenario.Rate)
            )
            {
                return $"{car.Name} could not stop short of {name} there. Put it further off.";
            }
        }

        return
            cars.Select(car => car.Item)
                .FirstOrDefault(car => car.Goals.Any(goal => shape.ClearanceOf(goal - to).Distance < car.Radius))
                is { } owner
            ? $"A goal of {owner.Name} is there. Move that first."
            : null;
    }

    private static string? FaultOf(InjectFault fault, Scenario scenario) =>
        !Injectable.Contains(fault.Kind) ? "That fault can only be set up in the scenario."
        : fault.Seconds is not (> 0 and <= LongestFault) ? $"A fault must last more than 0 and at most {LongestFault} s."
        : fault.Kind.IsOfPoses() && scenario.Sensing is null
            ? "Poses are exact in this run. To have them tracked, start it with --set 'faults=[{kind: pose-noise}]'."
        : FaultPlan.TargetsOf(new Fault(fault.Kind, fault.Target is { } name ? [name] : [], 0, 0), scenario).IsEmpty
            ? $"{fault.Kind.Name()} cannot strike {fault.Target ?? "anything here"}."
        : null;

    private static string? IfNoCar(Scenario scenario, int? car) =>
        car is { } id && (id < 0 || id >= scenario.Cars.Length || scenario.Cars[id].IsSpare) ? "There is no such car." : null;

    private static string? IfReal(Scenario scenario, int body) =>
        scenario.IsReal(body) ? $"{scenario.NameOf(body)} is real." : null;

    private static string? IfTooFast(double speed) => speed <= TopSpeed ? null : $"That is faster than {TopSpeed} m/s.";

    private static string? IfNowhere(Vec2 place) => place.Length <= Furthest ? null : "That is too far away.";

    private static string? IfNoRoom(Scenario scenario, Vec2 place, double radius) =>
        IfNowhere(place)
        ?? (
            scenario.FloorPlan.IsClear(place, radius + Planning.FloorPlan.TightMargin)
                ? null
                : "A car has no room there. Keep clear of walls and obstacles."
        );
}
