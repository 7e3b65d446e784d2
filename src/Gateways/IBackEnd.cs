using SwarmActors.Core.Bodies;
using SwarmActors.Core.Faults;
using SwarmActors.Core.Safety;
using SwarmActors.Core.Setup;
using SwarmActors.Core.Tracking;

namespace SwarmActors.Gateways;

/// <summary>The simulator or the lab. It is kept when the gateway actor is replaced, and no actor knows which of the two it is.</summary>
public interface IBackEnd
{
    /// <summary>Asking again for the same tick gives the same.</summary>
    Observation Observe(int tick, ImmutableArray<Strike> strikes);

    /// <summary>Someone has changed the scenario, from the next tick on. That moves no car that is on the floor.</summary>
    void Revise(Scenario revised);

    /// <summary>At most once in a tick.</summary>
    void Send(GuardedCommands commands);
}

/// <param name="Poses">What the cars and the guard are to go by.</param>
/// <param name="States">What the run is judged by: the truth in simulation, and the estimates in a lab.</param>
/// <param name="Readings">What came from a lab's devices.</param>
public readonly record struct Observation(Poses Poses, ImmutableArray<BodyState> States, Readings? Readings = null);
