using SwarmActors.Core.Behaviours.Crowds;
using SwarmActors.Core.Bodies;
using SwarmActors.Core.Geometry;
using SwarmActors.Core.Labs;
using SwarmActors.Core.Setup;
using SwarmActors.Core.Vehicles;

namespace SwarmActors.Trials.Calibrating;

/// <summary>
/// The drives of a calibration. Each is a scenario in which one car moves, so it is guarded and recorded like any other run.
/// </summary>
/// <param name="places">Where each real body stands, by name.</param>
internal sealed class CalibrationDrives(LabRun run, IReadOnlyDictionary<string, BodyState> places)
{
    /// <summary>Seconds that each drive has at its end, for the cars to come to rest.</summary>
    public const double StoppingSeconds = 5;

    // m/s and seconds, for the drive to open floor and back.
    private const double TransitSpeed = 0.6;
    private const double TransitSeconds = 7;

    // Metres of clearance beyond which the guard does not slow a pulse.
    private const double EnoughClearance = 2.2;

    // Open floor is sought on a grid of this many steps each way, this many metres apart.
    private const int SearchSteps = 10;
    private const double SearchSpacing = 0.25;

    // Metres of clearance that a metre of driving is worth.
    private const double TransitCost = 0.1;

    /// <param name="kind">The vehicle as which the car is driven.</param>
    /// <param name="calibration">What the guard is to believe meanwhile.</param>
    public Scenario Pulses(string car, PulseSet set, VehicleKind kind, Calibration calibration) =>
        Drive(
            car,
            $"{car} {(set == PulseSet.Probe ? "probes" : "pulses")}{(kind == VehicleKind.Differential ? " on the spot" : "")}",
            PulseBehaviour.SecondsFor(set, kind),
            spec =>
                spec with
                {
                    Behaviour = PulseBehaviour.Giving(set),
                    Vehicle = (kind == VehicleKind.Differential ? AsDifferential(spec.Vehicle) : spec.Vehicle) with
                    {
                        Calibration = calibration with { State = CalibrationState.Measuring },
                    },
                }
        );

    public Scenario Transit(string car, Vec2 to, string where) =>
        Drive(car, $"{car} {where}", TransitSeconds, spec =>
            spec with
            {
                Behaviour = PedestrianParameters.Unhurried,
                Speed = TransitSpeed,
                Goals = [to],
                Vehicle = spec.Vehicle is { Kind: VehicleKind.Mecanum, Calibration.CanStrafe: false }
                    ? AsDifferential(spec.Vehicle)
                    : spec.Vehicle,
            }
        );

    /// <summary>The place nearby from which a car has most room for its pulses.</summary>
    public Vec2 OpenFloorFor(string car)
    {
        var from = places[car].Position;
        var others = run.Scenario.RealBodies.Where(body => body.Name != car).ToList();
        var steps = Enumerable.Range(-SearchSteps, 2 * SearchSteps + 1).ToList();
        return steps
            .SelectMany(x => steps.Select(y => from + new Vec2(x, y) * SearchSpacing))
            .MaxBy(place => Clearance(place) - TransitCost * (place - from).Length);

        double Clearance(Vec2 place) =>
            others
                .Select(body => (places[body.Name].Position - place).Length - body.Shape.Extent)
                .Append(run.Scenario.FloorPlan.DistanceFrom(place, EnoughClearance))
                .Min();
    }

    private static Vehicle AsDifferential(Vehicle vehicle) =>
        vehicle with
        {
            Kind = VehicleKind.Differential,
            MaxTurn = 1.5 * Math.PI,
        };

    private Scenario Drive(string car, string name, double seconds, Func<CarSpec, CarSpec> moving)
    {
        var cars = run.Scenario.Cars.Select(spec =>
            spec.Name == car ? moving(spec) : spec with { Behaviour = PulseBehaviour.Giving(PulseSet.None) }
        );
        return run.WithOnly(cars).StartingAt(places) with
        {
            Name = name,
            Duration = seconds + StoppingSeconds,
            UntilArrived = false,
        };
    }
}
