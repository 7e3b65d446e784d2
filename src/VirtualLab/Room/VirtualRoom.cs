using SwarmActors.Core.Bodies;
using SwarmActors.Core.Geometry;
using SwarmActors.Core.Labs;
using SwarmActors.Core.Runs;
using SwarmActors.Core.Scripts;
using SwarmActors.Core.Setup;
using SwarmActors.Gateways.Simulation;
using SwarmActors.Supervisors.Runs;

namespace SwarmActors.VirtualLab.Room;

/// <summary>A car's command timed out while it was driving.</summary>
/// <param name="Silence">Seconds since the host had last written anything.</param>
public readonly record struct CommandTimeOut(string Car, double At, double Silence);

/// <summary>
/// Simulates a lab's physical bodies and devices in steps of a millisecond, with no socket and no clock. It learns of a run
/// only through the radio or ROS: the rider starts, once, when the cars' lamps come on or the trial's topic is true.
/// </summary>
public sealed class VirtualRoom
{
    public const double Dt = 0.001;

    // m/s above which a car is under way.
    private const double MovingSpeed = 0.05;

    // As often as the firmware reads its range sensors.
    private const int StepsPerRange = 10;

    private static readonly TickRate Rate = new(1 / Dt);

    private readonly LabSpec _lab;
    private readonly Scenario _real;
    private readonly ContactMonitor _contactMonitor;
    private readonly VirtualCameras _cameras;
    private readonly ScriptedMotion[] _scriptedMotions;
    private readonly BodyState[] _states;
    private readonly Dictionary<string, int> _ids;
    private readonly RiderCue _riderCue = new();
    private long _steps;
    private int _riderSteps;
    private uint _frames;

    public VirtualRoom(LabRun run, VirtualLabConditions conditions)
    {
        var random = new Random(conditions.Seed);
        _lab = run.Lab;
        _real = run.WithOnly(run.Lab.Cars.Select(real => run.Scenario.Cars.First(car => car.Name == real.Name))).Scenario;
        _real = _real with { Rate = Rate, Scripted = _real.Scripted.RemoveAll(body => body.Script.IsUnnamed) };
        var bodies = _real.ListBodies();
        _contactMonitor = new ContactMonitor(_real);
        _cameras = new VirtualCameras(_lab.Tracker, conditions, random);
        _ids = bodies.ToDictionary(body => body.Name, body => body.Id);
        _states = [.. bodies.Take(_real.Movers).Select(body => body.Start)];
        _scriptedMotions = [.. _real.Scripted.Select((_, index) => new ScriptedMotion(_real, index))];
        for (var id = 0; id < _real.Cars.Length && conditions.Scatter > 0; id++)
            Scatter(bodies, id, conditions.Scatter, random);

        Cars = [.. _lab.Cars.Select((car, id) => CreateCar(car, id))];

        // Spare cars are off the floor and not tracked. In a chain they still forward frames.
        var spares = Cars.IsEmpty ? [] : _lab.Spares.Select(car => new VirtualCar(car, _real.Cars[0].Vehicle, default));
        Radio = _lab.Radio is { } radio
            ? new VirtualRadio(
                radio,
                [.. Cars.Concat(spares).Where(car => car.Spec.Topic is null).OrderBy(car => car.Spec.Hops)],
                conditions,
                random
            )
            : null;
        Ros = _lab.Ros is { } ros ? new VirtualRos(_lab, ros, Cars, conditions.RosVersion) : null;
    }

    public event Action<uint, CapturedPose[]>? FrameCaptured;

    public event Action<CommandTimeOut>? TimedOut;

    /// <summary>A car touched the named body, or a wall.</summary>
    public event Action<string, string?, Contact>? ContactOccurred;

    public ImmutableArray<VirtualCar> Cars { get; }

    public VirtualRadio? Radio { get; }

    public VirtualRos? Ros { get; }

    public double Now => _steps * Dt;

    public (double? Cars, double? Wheelchair) LeastGap => (_contactMonitor.LeastCarGap, _contactMonitor.LeastChairGap);

    /// <summary>The true state of a moving body of the lab.</summary>
    public BodyState StateOf(string name) => _states[_ids[name]];

    public void Advance(double to)
    {
        while (Now + Dt <= to + 1e-9)
            Step();
    }

    // What the host believes about a car has no effect on how it moves.
    private VirtualCar CreateCar(LabCar car, int id)
    {
        var spec = _real.Cars[id];

        // An onboard car has encoders, and so its wheels turn as they are told.
        var drivetrain = spec is { Motors: { } motors, IsOnboard: false } ? new Drivetrain(spec, motors, _real.Seed, id) : null;
        return new VirtualCar(car, spec.Vehicle with { Calibration = null }, _states[id], drivetrain)
        {
            CanCompute = spec.IsOnboard,

            // Every car here has a bump switch, which the room's contacts press.
            Sensors = spec.Sensors is { } sensors ? new SensorModel(id, spec.Radius, sensors with { HasBumper = false }) : null,
        };
    }

    private void Step()
    {
        _steps++;
        Radio?.Advance(Now);
        var isTrial = Cars.IsEmpty || Ros?.IsTrial == true;
        var isAnyCarMoving = false;
        foreach (var (id, car) in Cars.Index())
        {
            if (_steps % StepsPerRange == 0)
                car.Sensors?.Measure(_real, _real.ListBodies(), _states, absent: [], Now);
            if (car.Drive(Now, Dt))
            {
                TimedOut?.Invoke(
                    new CommandTimeOut(car.Spec.Name, Now, Now - (car.Spec.Topic is null ? Radio!.WrittenAt : Ros!.WrittenAt))
                );
            }

            _states[id] = car.State;
            isTrial |= car.ActiveFrame.Lamp;
            isAnyCarMoving |= car.State.Velocity.Length > MovingSpeed;
        }

        if (_riderCue.Update(Now, isTrial, isAnyCarMoving))
            ReturnScriptedIfClear();
        if (_riderCue.HasSetOff)
            MoveScripted();

        foreach (var contact in _contactMonitor.Check(_states))
        {
            Cars[contact.Car].Bump(Now);
            ContactOccurred?.Invoke(
                Cars[contact.Car].Spec.Name,
                contact.Other is { } other ? _real.ListBodies()[other].Name : null,
                contact
            );
        }

        // A frame falls between two steps unless the rate divides a thousand, and shows the bodies as they were then.
        for (; Now - _frames / _lab.Tracker.Rate is var age and >= -1e-9; _frames++)
            CaptureFrame(age);
    }

    private void MoveScripted()
    {
        for (var i = 0; i < _scriptedMotions.Length; i++)
        {
            _states[Cars.Length + i] = Ride.Turning(
                _states[Cars.Length + i],
                _scriptedMotions[i].Next(_riderSteps, _states, absent: [], _real),
                Dt
            );
        }

        _riderSteps++;
    }

    private void ReturnScriptedIfClear()
    {
        var scripted = _real.ListBodies()[Cars.Length.._real.FirstLink];
        var gaps =
            from body in scripted
            from car in _real.Cars.Index()
            select body.ShapeAt(body.Start).ClearanceOf(_states[car.Index].Position - body.Start.Position).Distance
                - car.Item.Radius;
        if (gaps.Any(gap => gap <= 0))
            return;

        foreach (var (index, body) in scripted.Index())
        {
            _states[body.Id] = body.Start;
            _scriptedMotions[index] = new ScriptedMotion(_real, index);
        }

        _riderSteps = 0;
        _contactMonitor.LoseTrack();
        _riderCue.NoteBackAtStart();
    }

    private void CaptureFrame(double age)
    {
        var poses = new List<CapturedPose>();
        foreach (var (index, body) in _lab.Bodies.Index())
        {
            var state = _states[_ids[body.Name]];
            state = state.Moved(state.Velocity, -age);
            if (body.Topic is not { } topic)
            {
                poses.Add(_cameras.Capture(body, state));
            }
            else if (!_cameras.IsOccluded(body))
            {
                Ros?.PublishPose(
                    index,
                    body,
                    topic,
                    topic.Type == RosTopic.Odometry ? state : _cameras.AddNoise(state),
                    Now - age
                );
            }
        }

        FrameCaptured?.Invoke(_frames, [.. poses]);
    }

    private void Scatter(ImmutableArray<Body> bodies, int id, double within, Random random)
    {
        const double Clearance = 0.35;
        var requiredRadius = bodies[id].Shape.Radius + Clearance;
        var candidates = Enumerable
            .Range(0, 100)
            .Select(_ =>
                _states[id].Position + Vec2.FromAngle(random.NextDouble() * Math.Tau) * (within * Math.Sqrt(random.NextDouble()))
            );
        var place = candidates.FirstOrDefault(
            at =>
                _real.FloorPlan.IsClear(at, requiredRadius)
                && _states
                    .Index()
                    .All(other =>
                        other.Index == id
                        || (at - other.Item.Position).Length >= requiredRadius + bodies[other.Index].Shape.Extent
                    ),
            _states[id].Position
        );
        _states[id] = new BodyState(place, _states[id].Heading + random.NextDouble() - 0.5, Vec2.Zero);
    }
}
