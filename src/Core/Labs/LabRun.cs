using SwarmActors.Core.Bodies;
using SwarmActors.Core.Geometry;
using SwarmActors.Core.Setup;
using SwarmActors.Core.Tracking;
using SwarmActors.Core.Vehicles;

namespace SwarmActors.Core.Labs;

/// <summary>A scenario adapted to a lab: some bodies are real, with the limits and delays of the lab's hardware.</summary>
/// <param name="Lab">Its bodies have the names that they have in the scenario.</param>
/// <param name="Budget">Null if no car is reached by radio.</param>
public sealed record LabRun(Scenario Scenario, LabSpec Lab, RadioBudget? Budget)
{
    /// <summary>
    /// Seconds of delay that this computer may add to an answer, before a late answer is attributed to the radio or to ROS.
    /// </summary>
    public const double Hiccup = 0.04;

    /// <summary>
    /// The most seconds that a status request and its answer should take. In a daisy chain, they go once round the whole ring.
    /// </summary>
    public double RoundTrip =>
        (Lab.Radio, Budget) is not ({ } radio, { } budget) ? 0
        : radio.Mode == RadioMode.Transparent
            ? (Lab.Cars.Concat(Lab.Spares).Count(car => car.Topic is null) + 1) * budget.AnswerHop + 2 * radio.Delay
        : budget.Flight + budget.AnswerHop + radio.Delay;

    public static LabRun Of(Scenario scenario, LabSpec lab)
    {
        lab = AssignCars(lab, scenario);
        var bodies = scenario with
        {
            Scripted = LabBodies.ScriptedIn(scenario, lab),
            Obstacles = [.. scenario.Obstacles.Where(obstacle => lab.Obstacles.All(real => real.Name != obstacle.Name))],
        };
        var onboard = lab.RadioCars.Count(real => scenario.Cars.Any(car => car.IsOnboard && car.Name == real.Name));
        var broadcasts = onboard == 0 ? 0 : OnboardBroadcast.BodiesOf(bodies).Length + OnboardBroadcast.SettingsPerRound;
        var budget = lab is { Radio: { } radio, RadioCars.IsEmpty: false }
            ? new RadioBudget(radio, lab.RadioCars, scenario.Rate, onboard, broadcasts)
            : null;

        var adapted = bodies with
        {
            Arena = scenario.Walls is null ? lab.Arena : scenario.Arena,
            Cars =
            [
                .. scenario.Cars.Select(car =>
                    lab.Cars.FirstOrDefault(real => real.Name == car.Name) is { } real ? WithHardwareLimits(car, real) : car
                ),
            ],
            Assist = lab.Wheelchair is null ? scenario.Assist : null,
        };
        var names = lab.Bodies.Select(body => body.Name).ToHashSet();
        var sensing = new Sensing(
            [.. adapted.ListBodies().Where(body => names.Contains(body.Name)).Select(body => body.Id)],
            lab.Tracker.Error,
            lab.Tracker.Latency,
            lab.Cars.Select(LinkOf)
                .DefaultIfEmpty((Delay: 0, Timeout: Vehicle.CommandTimeout))
                .Min(link => Sensing.StaleLimit(link.Delay, link.Timeout))
        );
        return new LabRun(adapted with { Sensing = sensing }, lab, budget);

        (double Delay, double Timeout) LinkOf(LabCar car) =>
            car.Topic is not null && lab.Ros is { } ros
                ? (ros.Delay, ros.Timeout)
                : (budget?.Delay ?? 0, lab.Radio?.Timeout ?? Vehicle.CommandTimeout);

        // The measured delay is a mean. A command may also wait its turn on the line, and be read a tick late.
        double MeasuredDelay(LabCar car) =>
            car.Calibration is { State: CalibrationState.Measured } measured ? measured.SafeDelay + (budget?.Shelf ?? 0) : 0;

        CarSpec WithHardwareLimits(CarSpec car, LabCar real) =>
            car with
            {
                Radius = real.Body.Shape?.Radius ?? car.Radius,
                Start = car.Start with { Velocity = Vec2.Zero },
                Vehicle = car.Vehicle with
                {
                    MaxSpeed = Math.Min(car.Vehicle.MaxSpeed, real.MaxSpeed ?? CarFrame.Largest / 1000.0),
                    MaxAccel = real.Body.MaxAccel ?? car.Vehicle.MaxAccel,
                    Delay = Math.Max(car.Vehicle.Delay, Math.Max(LinkOf(real).Delay, MeasuredDelay(real))),
                    OwnTimeout = LinkOf(real).Timeout,
                    Calibration = CalibrationOf(car, real),
                },
            };
    }

    /// <summary>The kind of command that a vehicle takes.</summary>
    public static FrameKind CommandFor(Vehicle vehicle) =>
        vehicle.Kind == VehicleKind.Ackermann ? FrameKind.Steer : FrameKind.Twist;

    /// <summary>The scenario with each real body starting where it stands.</summary>
    /// <param name="places">By name.</param>
    public Scenario StartingAt(IReadOnlyDictionary<string, BodyState> places) =>
        Scenario with
        {
            Cars = [.. Scenario.Cars.Select(car => places.TryGetValue(car.Name, out var at) ? car with { Start = at } : car)],
            Scripted =
            [
                .. Scenario.Scripted.Select(body =>
                    places.TryGetValue(body.Name, out var at)
                        ? body with
                        {
                            Script = body.Script.StandingAt(at.Position, at.Heading),
                        }
                        : body
                ),
            ],
        };

    /// <summary>The same floor with only what is real on it, and these cars, which then sense all and never pause.</summary>
    public LabRun WithOnly(IEnumerable<CarSpec> cars)
    {
        var real = Scenario with
        {
            Cars = [.. cars.Select(car => car with { Senses = null, Pauses = null })],
            Scripted =
            [
                .. Scenario.Scripted.Where(
                    (body, index) => body.Script.IsUnnamed || Scenario.IsTracked(Scenario.Cars.Length + index)
                ),
            ],
            IsPreparation = true,
            Arm = null,
            Lidar = null,
            Assist = null,
            Faults = [],
            Timeline = [],
        };
        return this with
        {
            Scenario = real with
            {
                Sensing = Scenario.Sensing! with { Bodies = [.. Enumerable.Range(0, real.Movers).Except(real.UnnamedIds)] },
            },
        };
    }

    /// <summary>The lab's calibration of a car. Where it has none, a stated <c>max_accel</c> is the braking that the guard counts on.</summary>
    private static Calibration? CalibrationOf(CarSpec car, LabCar real) =>
        real.Calibration is { State: CalibrationState.Assumed } assumed
            ? assumed with
            {
                Braking = (real.Body.MaxAccel ?? Math.Min(car.Vehicle.MaxAccel, assumed.SafeBraking)) / (1 - Calibration.Margin),
            }
            : real.Calibration;

    /// <summary>
    /// Assigns each of the lab's cars to the scenario's car of the same name. If no names match, they are assigned in order.
    /// </summary>
    private static LabSpec AssignCars(LabSpec lab, Scenario scenario)
    {
        var scenarioNames = scenario.Cars.Select(car => car.Name).ToHashSet();
        if (lab.Cars.Any(car => scenarioNames.Contains(car.Name)))
        {
            return lab with
            {
                Cars = lab.Cars.RemoveAll(car => !scenarioNames.Contains(car.Name)),
                Spares = lab.Cars.RemoveAll(car => scenarioNames.Contains(car.Name)),
            };
        }

        return lab with
        {
            Cars =
            [
                .. lab.Cars.Zip(scenario.Cars, (car, scenarioCar) =>
                    car with
                    {
                        Body = car.Body with { Name = scenarioCar.Name },
                    }
                ),
            ],
            Spares = [.. lab.Cars.Skip(scenario.Cars.Length)],
        };
    }
}
