using Akka.Actor;
using SwarmActors.Core.Bodies;
using SwarmActors.Core.Controllers;
using SwarmActors.Core.Setup;

namespace SwarmActors.Agents.Bodies;

/// <summary>
/// A wheelchair with an assist. Besides announcing the chair, it turns the joystick into the command for the motors. The assist runs
/// here so that one which throws or hangs only stops the chair, and cannot hold up the guard.
/// </summary>
public sealed class WheelchairActor(Scenario scenario, Body body, ControllerModel model, IActorRef neighbourhood)
    : ScriptedActor(body, scenario.Rate, neighbourhood)
{
    private readonly ChairSensors _sensors = new(scenario);
    private IChairController? _assist;
    private double? _heading;

    protected override BodyAnswered Answer(TickRequest request)
    {
        // A replay does not compute a missed tick, so nothing that a late assist learnt in it may be kept.
        var headingBefore = request.FollowsMiss || request.LostTicks > 0 ? null : _heading;
        _assist = request.FollowsMiss ? null : _assist;
        _heading = request.Self.Heading;
        if (request.ToAssist is not var (joystick, poses))
            return base.Answer(request);

        _assist ??= model.Create(scenario);
        var command = _assist.Decide(_sensors.Observe(request.Revised ?? scenario, request.Tick, poses, headingBefore, joystick));

        // The dashboard's joystick may ask for more than a controller may, and the assist may pass that on.
        var limits = scenario.ChairLimits with { MaxSpeed = Math.Max(scenario.ChairLimits.MaxSpeed, joystick.Speed) };
        return base.Answer(request) with { Assisted = limits.Limit(command) };
    }
}
