using Microsoft.Extensions.Logging;
using SwarmActors.Core.Runs;
using SwarmActors.Core.Setup;
using SwarmActors.Gateways;

namespace SwarmActors.Supervisors.Runs;

/// <summary>Writes a run's log: its start and end, why the cars stop, what goes wrong, and which deadlines are missed.</summary>
internal sealed partial class RunLog(ILogger logger, Scenario scenario)
{
    private Alerts? _alerts;
    private StopReason _stopReason;

    public void Tick(Frame frame, StopReason stopReason)
    {
        if (!logger.IsEnabled(LogLevel.Warning))
            return;

        foreach (var alert in (_alerts ??= new Alerts(scenario)).In(frame))
            Alert(frame.Tick, alert);
        foreach (var contact in frame.Notes.Contacts)
        {
            Contact(
                frame.Tick,
                scenario.NameOf(contact.Car),
                contact.Other is { } other ? scenario.NameOf(other) : "a wall",
                contact.AtFault
            );
        }

        foreach (var (body, kind, cause) in frame.Notes.Circumstances.Disruptions)
        {
            if (kind is DisruptionKind.Restarted or DisruptionKind.Parked)
                Disrupted(frame.Tick, scenario.NameOf(body), kind, cause ?? "it kept crashing");
        }

        // A lost tick does not stop the cars, and there may be many.
        if (stopReason == StopReason.TickLost)
        {
            TickLost(frame.Tick);
        }
        else if (stopReason != _stopReason)
        {
            StopReasonChanged(frame.Tick, _stopReason, stopReason);
            _stopReason = stopReason;
        }
    }

    [LoggerMessage(LogLevel.Information, "tick {Tick}: {Scenario} begins with seed {Seed}")]
    public partial void Began(int tick, string scenario, long seed);

    [LoggerMessage(LogLevel.Information, "tick {Tick}: the run has ended: {Outcome}")]
    public partial void Ended(int tick, Outcome outcome);

    [LoggerMessage(LogLevel.Error, "tick {Tick}: the run has failed: {Reason}")]
    public partial void Failed(int tick, string reason);

    [LoggerMessage(LogLevel.Error, "tick {Tick}: the actor {Actor} threw an exception")]
    public partial void ActorThrew(Exception error, int tick, string actor);

    [LoggerMessage(LogLevel.Debug, "tick {Tick}: deadlines missed: {Count}")]
    public partial void DeadlinesMissed(int tick, int count);

    [LoggerMessage(LogLevel.Debug, "tick {Tick}: lost")]
    private partial void TickLost(int tick);

    [LoggerMessage(LogLevel.Information, "tick {Tick}: the stop reason goes from {Before} to {Now}")]
    private partial void StopReasonChanged(int tick, StopReason before, StopReason now);

    [LoggerMessage(LogLevel.Warning, "tick {Tick}: {Alert}")]
    private partial void Alert(int tick, string alert);

    [LoggerMessage(LogLevel.Warning, "tick {Tick}: {Car} touches {Other}; at fault: {IsAtFault}")]
    private partial void Contact(int tick, string car, string other, bool isAtFault);

    [LoggerMessage(LogLevel.Warning, "tick {Tick}: {Actor} is {Kind}: {Cause}")]
    private partial void Disrupted(int tick, string actor, DisruptionKind kind, string cause);
}
