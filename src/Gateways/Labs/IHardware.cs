using SwarmActors.Core.Bodies;
using SwarmActors.Core.Faults;
using SwarmActors.Core.Safety;
using SwarmActors.Core.Setup;
using SwarmActors.Core.Tracking;

namespace SwarmActors.Gateways.Labs;

/// <summary>A lab's devices as one run sees them, or a journal's record of them. No call waits.</summary>
public interface IHardware
{
    Readings Read(int tick);

    /// <param name="poses">What the guard judged the commands on.</param>
    void Send(GuardedCommands commands, Poses poses, ImmutableArray<Strike> strikes);

    /// <summary>Someone has changed the scenario. That matters only to devices that show it.</summary>
    void Revise(Scenario revised) { }

    /// <summary>The run is over, so its last commands are not left to run out.</summary>
    void Release();
}
