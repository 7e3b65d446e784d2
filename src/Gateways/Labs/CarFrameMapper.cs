using SwarmActors.Core.Bodies;
using SwarmActors.Core.Geometry;
using SwarmActors.Core.Labs;
using SwarmActors.Core.Maths;
using SwarmActors.Core.Vehicles;

namespace SwarmActors.Gateways.Labs;

/// <summary>Turns a guarded command into a frame of the car protocol.</summary>
internal static class CarFrameMapper
{
    // A mecanum car's wheels slip, so a proportional controller holds its heading while it drives. The gain is in rad/s per
    // radian. The limit, in rad/s, bends the path by only a few millimetres within one time-out.
    private const double HeadingGain = 2;
    private const double MaxTurnRate = 0.5;

    /// <param name="heading">The heading that a mecanum car is to hold, in radians.</param>
    public static CarFrame For(int address, Vehicle vehicle, Vec2 command, BodyState state, double heading) =>
        command == Vec2.Zero ? new CarFrame(address, FrameKind.Stop)
        : vehicle.Kind == VehicleKind.Ackermann ? CarFrame.Drive(address, FrameKind.Steer, command)
        : vehicle.Kind == VehicleKind.Differential ? CarFrame.Drive(address, FrameKind.Twist, command with { Y = 0 }, command.Y)
        : CarFrame.Drive(
            address,
            FrameKind.Twist,
            command.RotateBack(Vec2.FromAngle(state.Heading)),
            Math.Clamp(HeadingGain * PortableMath.Wrap(heading - state.Heading), -MaxTurnRate, MaxTurnRate)
        );
}
