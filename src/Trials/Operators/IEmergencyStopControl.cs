using SwarmActors.Gateways.Labs;

namespace SwarmActors.Trials.Operators;

/// <summary>The operator's own means to stop and to arm a lab's cars, such as a keyboard.</summary>
public interface IEmergencyStopControl : IDisposable
{
    /// <summary>What stops the cars, such as "any key in this terminal"; null if the control no longer works.</summary>
    string? Description { get; }

    /// <summary>Whether a person answers <see cref="AskToArmAsync"/>, and not a script.</summary>
    bool IsInteractive { get; }

    /// <summary>Gives the control the lab that it stops. It is called before any other member, and again if the devices are reopened.</summary>
    void Attach(HardwareInterface lab);

    /// <summary>Starts listening for the stop, unless that has been done already.</summary>
    void Listen();

    /// <summary>Disarms the cars, starts listening and asks the operator to arm. Returns whether they agreed.</summary>
    /// <param name="purpose">What will happen if they do, such as "start the trial".</param>
    Task<bool> AskToArmAsync(string purpose, CancellationToken cancel);

    /// <summary>Sets where the control's own messages go during a drive; null to drop them.</summary>
    void ShowMessagesOn(IProgressDisplay? display);
}
