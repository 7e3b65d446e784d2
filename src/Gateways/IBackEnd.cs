using SwarmActors.Core.Bodies;
using SwarmActors.Core.Controllers;
using SwarmActors.Core.Faults;
using SwarmActors.Core.Safety;
using SwarmActors.Core.Setup;
using SwarmActors.Core.Tracking;

namespace SwarmActors.Gateways;

/// <summary>
/// The simulator or the lab. It is kept when the gateway actor is replaced, and no actor knows which of the two it is.
/// </summary>
public interface IBackEnd
{
    /// <summary>Reads the tick's poses. A second call for the same tick returns the same observation.</summary>
    Observation Observe(int tick, ImmutableArray<Strike> strikes);

    /// <summary>Applies an edited scenario from the next tick on. No car that is on the floor is moved.</summary>
    void Revise(Scenario revised);

    /// <summary>Sends the tick's commands. Call it at most once per tick.</summary>
    void Send(GuardedCommands commands);

    /// <summary>Sets what a simulated wheelchair's motors obey from the next step on. With null they follow its joystick or its script.</summary>
    void SteerWheelchair(ChairCommand? command);
}

/// <summary>What the back end observed in one tick.</summary>
/// <param name="Poses">The poses that the cars and the guard use.</param>
/// <param name="States">The states that are checked and recorded: ground truth in simulation, and the estimates in a lab.</param>
/// <param name="Readings">The raw input from a lab's devices.</param>
public readonly record struct Observation(Poses Poses, ImmutableArray<BodyState> States, Readings? Readings = null)
{
    /// <summary>What a simulated wheelchair's rider, or the person at the dashboard, asks for; null if there is neither.</summary>
    public ChairCommand? Joystick { get; init; }

    /// <summary>What the simulated cars' own sensors found.</summary>
    internal ImmutableArray<SensorReading> Sensors { get; init; }
}
