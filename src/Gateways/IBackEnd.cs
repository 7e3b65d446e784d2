using SwarmActors.Core.Bodies;
using SwarmActors.Core.Safety;
using SwarmActors.Core.Tracking;

namespace SwarmActors.Gateways;

/// <summary>The room behind the gateway. Nothing above the gateway knows whether it is real.</summary>
public interface IBackEnd
{
    Observation Observe(int tick);

    void Send(GuardedCommands commands);
}

/// <param name="Readings">What the poses were made from, if any came from outside.</param>
public readonly record struct Observation(Poses Poses, Readings? Readings = null);
