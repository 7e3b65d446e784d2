using SwarmActors.Core.Bodies;
using SwarmActors.Core.Geometry;
using SwarmActors.Core.Labs;
using SwarmActors.Core.Maths;
using SwarmActors.Core.Vehicles;

namespace SwarmActors.VirtualLab.Room;

/// <summary>A car with its firmware. It knows only the frames that reach it, and drives in its own frame of reference.</summary>
public sealed class VirtualCar(LabCar car, Vehicle vehicle, BodyState start)
{
    private const double Volts = 7.8;

    private readonly CarReceiver _receiver = new(car.Address, LabRun.CommandFor(vehicle), vehicle.Timeout);

    private int _twists;

    public LabCar Spec => car;

    public BodyState State { get; set; } = start;

    /// <summary>The frame that it is obeying.</summary>
    public CarFrame Acting { get; private set; }

    /// <summary>Whether it has been run into since it last answered.</summary>
    public bool Bumped { get; set; }

    /// <summary>Gives its answer, if the frame asks it for one.</summary>
    public CarFrame? Receive(CarFrame frame, double now)
    {
        _receiver.Take(frame, now);
        if (frame.Address != car.Address || !frame.WantsAnswer)
            return null;
        var bumped = Bumped;
        Bumped = false;
        return new CarAnswer(Volts, bumped, LabRun.CommandFor(vehicle), vehicle.Timeout).To(frame);
    }

    /// <summary>Takes a Twist, as a robot's base does.</summary>
    public void Obey(Vec2 linear, double turnRate, double now)
    {
        var order =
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
        _receiver.Take(order with { Sequence = _twists++ % CarFrame.Sequences }, now);
    }

    /// <summary>Gives whether its command has just run out.</summary>
    public bool Drive(double now, double dt)
    {
        var wasDriving = Acting.Kind != FrameKind.Stop;
        Acting = _receiver.ActingAt(now);
        var turnRate = Acting.C / 1000.0;
        State = vehicle.Kind switch
        {
            VehicleKind.Ackermann => vehicle.Step(State, Acting.Command, dt),
            VehicleKind.Differential => vehicle.Step(State, Acting.Command with { Y = turnRate }, dt),
            _ => vehicle.Step(State, Acting.Command.Rotate(Vec2.FromAngle(State.Heading)), dt) with
            {
                Heading = PortableMath.Wrap(State.Heading + turnRate * dt),
            },
        };
        return wasDriving && Acting == default;
    }
}
