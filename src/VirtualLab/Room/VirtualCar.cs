using SwarmActors.Core.Bodies;
using SwarmActors.Core.Geometry;
using SwarmActors.Core.Labs;
using SwarmActors.Core.Maths;
using SwarmActors.Core.Setup;
using SwarmActors.Core.Tracking;
using SwarmActors.Core.Vehicles;
using SwarmActors.Gateways.Simulation;

namespace SwarmActors.VirtualLab.Room;

/// <summary>A car with its firmware. It knows only the frames that reach it, and drives in its own frame of reference.</summary>
/// <param name="drivetrain">Null for a car that moves exactly as it is told.</param>
public sealed class VirtualCar(LabCar car, Vehicle vehicle, BodyState start, Drivetrain? drivetrain = null)
{
    private const double Volts = 7.8;

    private readonly CarReceiver _receiver = new(car.Address, LabRun.CommandFor(vehicle), vehicle.Timeout);

    private int _twistSequence;
    private double _heldUntil = double.NegativeInfinity;

    public LabCar Spec => car;

    public Drivetrain? Drivetrain => drivetrain;

    public BodyState State { get; set; } = start;

    /// <summary>The frame that the car is executing.</summary>
    public CarFrame ActiveFrame { get; private set; }

    /// <summary>Whether it has been run into since it last answered.</summary>
    public bool Bumped { get; set; }

    /// <summary>Null unless its real firmware runs.</summary>
    internal ICarChip? Chip { get; set; }

    /// <summary>Whether it takes limits. Without a <see cref="Chip"/> it has no forces of its own, and obeys the middle of them.</summary>
    internal bool CanCompute { get; init; }

    internal SensorModel? Sensors { get; init; }

    /// <summary>Presses its bump switch for a moment. A robot on ROS has none that stops it.</summary>
    public void Bump(double now)
    {
        Bumped = true;
        Chip?.Bump();
        _heldUntil = car.Topic is null ? now + CarSensors.BumpHold : _heldUntil;
    }

    /// <summary>Receives a frame, and returns the car's answer if the frame polls it.</summary>
    public CarFrame? Receive(CarFrame frame, double now)
    {
        _receiver.Take(frame, now);
        if (frame.Address != car.Address || !frame.WantsAnswer)
            return null;
        var bumped = Bumped;
        Bumped = false;
        return new CarAnswer(Volts * (drivetrain?.Charge ?? 1), bumped, LabRun.CommandFor(vehicle), vehicle.Timeout)
        {
            Version = CarAnswer.LatestVersion,
            CanCompute = CanCompute,
        }.To(frame);
    }

    /// <summary>Receives a frame, and returns all that the car sends back.</summary>
    internal List<CarFrame> Exchange(CarFrame frame, double now)
    {
        List<CarFrame> replies = [];
        if (CanCompute && frame.Kind == FrameKind.Limits && frame.Address == car.Address)
        {
            replies.Add(new CarFrame(car.Address, FrameKind.Choice, frame.Sequence, frame.A, frame.B, (int)ChoiceKind.Host));
            frame = frame with { Kind = LabRun.CommandFor(vehicle), C = 0 };
        }

        if (Receive(frame, now) is not { } answer)
            return replies;

        replies.Insert(0, answer);
        if (Sensors?.Reading is { Ahead: { } ahead, Behind: { } behind })
        {
            replies.Add(
                new CarFrame(
                    car.Address,
                    FrameKind.Ranges,
                    frame.Sequence,
                    (int)Math.Round(ahead * 1000),
                    (int)Math.Round(behind * 1000)
                )
            );
        }

        return replies;
    }

    /// <summary>Takes a Twist, as a robot's base does.</summary>
    public void ReceiveTwist(Vec2 linear, double turnRate, double now)
    {
        var frame =
            (linear, turnRate) == (Vec2.Zero, 0) ? new CarFrame(car.Address, FrameKind.Stop)
            : vehicle.Kind == VehicleKind.Ackermann
                ? CarFrame.Drive(
                    car.Address,
                    FrameKind.Steer,
                    linear with
                    {
                        Y = linear.X == 0 ? 0 : Math.Atan(turnRate * vehicle.Wheelbase / linear.X),
                    }
                )
            : CarFrame.Drive(car.Address, FrameKind.Twist, linear, turnRate);
        _receiver.Take(frame with { Sequence = _twistSequence++ % CarFrame.Sequences }, now);
    }

    /// <summary>Advances the car by one step, and returns whether its command has just timed out.</summary>
    public bool Drive(double now, double dt)
    {
        var wasDriving = ActiveFrame.Kind != FrameKind.Stop;
        ActiveFrame = Chip?.RunUntil(now) ?? _receiver.ActingAt(now);
        var hasTimedOut = wasDriving && ActiveFrame == default;
        if (Chip is null && (now < _heldUntil || Sensors?.Stops(ActiveFrame.A, now) == true))
            ActiveFrame = new CarFrame(car.Address, FrameKind.Stop) { Lamp = ActiveFrame.Lamp };

        var turnRate = ActiveFrame.C / 1000.0;
        State = drivetrain?.Step(State, ActiveFrame, dt)
            ?? vehicle.Kind switch
            {
                VehicleKind.Ackermann => vehicle.Step(State, ActiveFrame.Command, dt),
                VehicleKind.Differential => vehicle.Step(State, ActiveFrame.Command with { Y = turnRate }, dt),
                _ => vehicle.Step(State, ActiveFrame.Command.Rotate(Vec2.FromAngle(State.Heading)), dt) with
                {
                    Heading = PortableMath.Wrap(State.Heading + turnRate * dt),
                },
            };
        return hasTimedOut;
    }
}
