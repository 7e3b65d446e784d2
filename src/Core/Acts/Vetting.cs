using SwarmActors.Core.Bodies;
using SwarmActors.Core.Cues;
using SwarmActors.Core.Faults;
using SwarmActors.Core.Geometry;
using SwarmActors.Core.Runs;
using SwarmActors.Core.Setup;

namespace SwarmActors.Core.Acts;

/// <summary>Validates an <see cref="Act"/>, and gives the reason for a refusal as a message for the operator.</summary>
public static class Vetting
{
    /// <summary>m/s, for the wheelchair and the formation controls.</summary>
    public const double TopSpeed = 1.5;

    // Metres from the origin.
    private const double MaxDistance = 10_000;

    // Seconds for which an injected fault may last.
    private const double MaxFaultSeconds = 600;

    // Metres of clearance that a moved obstacle must leave beyond a car's stopping distance.
    private const double ObstacleMargin = 0.05;

    /// <summary>
    /// The faults that can be injected during a run. Those that the guard must allow for from the start are left out.
    /// </summary>
    public static ImmutableArray<FaultKind> Injectable { get; } =
    [
        .. Enum.GetValues<FaultKind>()
            .Except([FaultKind.PoseNoise, FaultKind.PoseSwap, FaultKind.RadioDelay, FaultKind.EmergencyStop]),
    ];

    /// <summary>Why a live run must refuse the act now; null if it is allowed.</summary>
    public static string? Refusal(Act act, Scenario scenario, int tick, Frame? newest) =>
        ValidationError(act, scenario, tick) ?? SafetyError(act, scenario, newest);

    /// <summary>Why the act is invalid for the scenario; null if it is valid.</summary>
    internal static string? ValidationError(Act? act, Scenario scenario, int tick) =>
        act switch
        {
            DriveChair when scenario.Wheelchair is null => "This scenario has no wheelchair.",
            DriveChair drive => ErrorIfReal(scenario, scenario.Cars.Length) ?? ErrorIfTooFast(drive.Velocity.Length),
            LeadBody(var body, _)
                when body < scenario.Cars.Length
                    || body >= scenario.FirstLink
                    || body == scenario.IdOf(BodyKind.Wheelchair)
                    || scenario.IsPassing(body) => "Only a mark or a moving obstacle can be led.",
            LeadBody(var body, var to) => ErrorIfReal(scenario, body) ?? ErrorIfTooFar(to),
            SwitchBehaviour { Behaviour: { Model: not null, Numbers: not null, Choices: not null } } change => ErrorIfNoCar(
                scenario,
                change.Car
            ),
            Tune { Key: not null } tune => ErrorIfNoCar(scenario, tune.Car)
                ?? (
                    double.IsFinite(tune.Value)
                    && (tune.Model is not null || tune.Value is >= 0 and <= Vehicles.Vehicle.SpeedCeiling)
                        ? null
                        : $"{tune.Key} cannot be {tune.Value}."
                ),
            HoldControl(var move, var rotate, var expand) => ErrorIfTooFast(move.Length)
                ?? ErrorIfTooFast(Math.Abs(rotate))
                ?? ErrorIfTooFast(Math.Abs(expand)),
            MoveGoal(var car, var index, var to) => ErrorIfNoCar(scenario, car)
                ?? (
                    index < 0 || index >= Math.Max(1, scenario.Cars[car].Goals.Length)
                        ? "There is no such goal."
                        : ErrorIfTooFar(to) ?? ErrorIfNoRoom(scenario, to, scenario.Cars[car].Radius)
                ),
            MoveObstacle(var index, var to) => index < 0 || index >= scenario.Obstacles.Length
                ? "There is no such obstacle."
                : ErrorIfTooFar(to),
            AddCar when scenario.Cars is not [.., { IsSpare: true }] =>
                "There is no spare car left. Save the set-up, and run that file with --ui.",
            AddCar(var at, var like) => ErrorIfNoCar(scenario, like)
                ?? ErrorIfTooFar(at)
                ?? ErrorIfNoRoom(scenario, at, scenario.Cars[^1].Radius),
            RemoveCar(var car) => ErrorIfNoCar(scenario, car)
                ?? ErrorIfReal(scenario, car)
                ?? (scenario.Cars[car].Schedule.Leaves <= tick ? "That car has gone already." : null),
            InjectFault fault => ValidationError(fault, scenario),
            CueTriggered(var entry) => ErrorIfNoEntry(scenario, entry),
            StimulusDue(var entry) => ErrorIfNoEntry(scenario, entry),
            PressKey(var key) => scenario.Timeline.Any(entry => entry.DueAt is null && entry.Trigger == new KeyTrigger(key))
                ? null
                : "No cue is waiting for that key.",
            RunOn or ChairCame => null,
            _ => "That is not a known action.",
        };

    /// <summary>Why a car of this radius cannot stand there; null if it can.</summary>
    internal static string? ErrorIfNoRoom(Scenario scenario, Vec2 place, double radius) =>
        scenario.FloorPlan.IsClear(place, radius + Planning.FloorPlan.TightMargin)
            ? null
            : "A car has no room there. Keep clear of walls and obstacles.";

    /// <summary>
    /// Why the act would endanger a moving car; null if it is safe. A replay skips this, since it has only allowed acts.
    /// </summary>
    private static string? SafetyError(Act act, Scenario scenario, Frame? newest)
    {
        if (act is not MoveObstacle(var index, var to))
            return null;

        // The obstacle may represent real furniture, which would not move with it.
        var (name, _, shape) = scenario.Obstacles[index];
        if (scenario.RealBodies.Any(body => body.Kind == BodyKind.Car))
            return $"With real cars, {name} can be moved only in the scenario.";

        var cars = scenario.Cars.Index().Where(car => !car.Item.IsSpare && !(car.Item.Schedule.Leaves <= newest?.Tick)).ToList();
        foreach (var (id, car) in cars)
        {
            // A car that has not entered yet needs its start position clear too.
            var state = newest is null || newest.Notes.Absent.Contains(id) ? car.Start : newest.States[id];
            if (
                shape.ClearanceOf(state.Position - to).Distance
                < car.Radius + ObstacleMargin + car.Vehicle.StoppingDistanceFrom(state.Velocity.Length, scenario.Rate)
            )
            {
                return $"{car.Name} could not stop short of {name} there. Put it further off.";
            }
        }

        return ObstaclePlacement.Refusal(new ObstacleSpec(name, to, shape), scenario, newest);
    }

    private static string? ValidationError(InjectFault fault, Scenario scenario) =>
        !Injectable.Contains(fault.Kind) ? "That fault can only be set up in the scenario."
        : fault.Seconds is not (> 0 and <= MaxFaultSeconds) ? $"A fault must last more than 0 and at most {MaxFaultSeconds} s."
        : fault.Kind.IsOfPoses() && scenario.Sensing is null
            ? "Poses are exact in this run. To have them tracked, start it with --set 'faults=[{kind: pose-noise}]'."
        : FaultPlan.TargetsOf(new Fault(fault.Kind, fault.Target is { } name ? [name] : [], 0, 0), scenario).IsEmpty
            ? $"{fault.Kind.Name()} cannot strike {fault.Target ?? "anything here"}."
        : null;

    private static string? ErrorIfNoCar(Scenario scenario, int? car) =>
        car is { } id && (id < 0 || id >= scenario.Cars.Length || scenario.Cars[id].IsSpare) ? "There is no such car." : null;

    private static string? ErrorIfNoEntry(Scenario scenario, int entry) =>
        entry < 0 || entry >= scenario.Timeline.Length ? "There is no such cue." : null;

    private static string? ErrorIfReal(Scenario scenario, int body) =>
        scenario.IsReal(body) ? $"{scenario.NameOf(body)} is real." : null;

    private static string? ErrorIfTooFast(double speed) => speed <= TopSpeed ? null : $"That is faster than {TopSpeed} m/s.";

    private static string? ErrorIfTooFar(Vec2 place) => place.Length <= MaxDistance ? null : "That is too far away.";
}
