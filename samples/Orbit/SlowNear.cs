using SwarmActors.Core.Controllers;

namespace SwarmActors.Orbit;

/// <summary>Offers the assist <c>slow-near</c>.</summary>
public sealed class SlowNearPlugin : IAssistPlugin
{
    public ControllerModel Model { get; } = new("slow-near", _ => new SlowNear());
}

/// <summary>Slows the wheelchair, down to a third of the joystick's speed, while the lidar sees anything within 1.5 m.</summary>
internal sealed class SlowNear : IChairController
{
    public ChairCommand Decide(ChairObservation observation)
    {
        var joystick = observation.Joystick.GetValueOrDefault();
        return joystick with { Speed = joystick.Speed * Math.Clamp(observation.Scan.Min() / 1.5, 1 / 3.0, 1) };
    }
}
