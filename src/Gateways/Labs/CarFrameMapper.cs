using SwarmActors.Core.Bodies;
using SwarmActors.Core.Geometry;
using SwarmActors.Core.Labs;
using SwarmActors.Core.Maths;
using SwarmActors.Core.Vehicles;

namespace SwarmActors.Gateways.Labs;

/// <summary>Turns a guarded command into a frame of the car protocol.</summary>
internal static class CarFrameMapper
{
    // A mecanum car's wheels slip, so while it drives it is turned back to its heading: this many rad/s for each radian, up
    // to a rate that bends its path by a few millimetres within one time-out.
    private const double HoldGain = 2;
    private const double MostTurnRate = 0.5;

    /// <param name="heading">The one that a mecanum car is to keep.</param>
    public static CarFrame For(int address, Vehicle vehicle, Vec2 command, BodyState state, double heading) =>
        command == Vec2.Zero ? new CarFrame(address, FrameKind.Stop)
        : vehicle.Kind == VehicleKind.Ackermann ? CarFrame.Drive(address, FrameKind.Steer, command)
        : vehicle.Kind == VehicleKind.Differential ? CarFrame.Drive(address, FrameKind.Twist, command with { Y = 0 }, command.Y)
        : CarFrame.Drive(
            address,
            FrameKind.Twist,
            command.RotateBack(Vec2.FromAngle(state.Heading)),
            Math.Clamp(HoldGain * PortableMath.Wrap(heading - state.Heading), -MostTurnRate, MostTurnRate)
        );
}
