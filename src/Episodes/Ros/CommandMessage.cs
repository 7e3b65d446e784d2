using System.Text.Json;
using SwarmActors.Core.Controllers;
using SwarmActors.Core.Scripts;

namespace SwarmActors.Episodes.Ros;

/// <summary>A Twist, a TwistStamped or a Joy, as a command for the wheelchair.</summary>
/// <param name="Stamp">In seconds; 0 if it has none.</param>
internal readonly record struct CommandMessage(ChairCommand Command, double Stamp)
{
    /// <exception cref="ControllerException">It does not hold a command of finite numbers.</exception>
    public static CommandMessage Read(JsonElement message, RosSettings settings, ChairLimits limits)
    {
        try
        {
            var command = settings.IsJoystick ? FromJoy(message.GetProperty("axes"), limits) : FromTwist(message);
            if (command.IsFinite)
            {
                return new CommandMessage(
                    command,
                    message.TryGetProperty("header", out var header) ? SecondsOf(header.GetProperty("stamp")) : 0
                );
            }
        }
        catch (Exception error) when (error is InvalidOperationException or KeyNotFoundException or IndexOutOfRangeException)
        {
            // rosbridge sends NaN and infinity as null.
        }

        throw new ControllerException(
            $"a message on {settings.Input} {(settings.IsJoystick ? "has fewer than two axes, or one" : "has a velocity")} that is not a finite number. Check the node that publishes it"
        );
    }

    // As the joy node gives them: axis 0 is left, and axis 1 forwards.
    private static ChairCommand FromJoy(JsonElement axes, ChairLimits limits) =>
        new(axes[1].GetDouble() * limits.MaxSpeed, axes[0].GetDouble() * limits.TurnRate);

    private static ChairCommand FromTwist(JsonElement message)
    {
        var twist = message.TryGetProperty("twist", out var inner) ? inner : message;
        var linear = twist.GetProperty("linear");
        return new ChairCommand(
            linear.GetProperty("x").GetDouble(),
            twist.GetProperty("angular").GetProperty("z").GetDouble(),
            linear.GetProperty("y").GetDouble()
        );
    }

    private static double SecondsOf(JsonElement stamp) =>
        stamp.TryGetProperty("sec", out var seconds)
            ? seconds.GetDouble() + stamp.GetProperty("nanosec").GetDouble() / 1e9
            : stamp.GetProperty("secs").GetDouble() + stamp.GetProperty("nsecs").GetDouble() / 1e9;
}
