using SwarmActors.Core.Bodies;
using SwarmActors.Core.Faults;
using SwarmActors.Core.Safety;
using SwarmActors.Core.Setup;
using SwarmActors.Core.Tracking;

namespace SwarmActors.Gateways.Labs;

/// <summary>A lab's devices as one run sees them, or a journal's record of them. No call blocks.</summary>
public interface IHardware
{
    Readings Read(int tick);

    /// <param name="poses">The poses against which the guard checked the commands.</param>
    void Send(GuardedCommands commands, Poses poses, ImmutableArray<Strike> strikes);

    /// <summary>Applies an edited scenario. It matters only to devices that display the scenario.</summary>
    void Revise(Scenario revised) { }

    /// <summary>Stops the cars at the end of a run, so that they do not keep their last commands until the time-out.</summary>
    void Release();
}
