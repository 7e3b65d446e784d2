using SwarmActors.Core.Bodies;
using SwarmActors.Core.Safety;

namespace SwarmActors.Gateways;

/// <summary>The room behind the gateway. Nothing above the gateway knows whether it is real.</summary>
public interface IBackEnd
{
    Poses Track(int tick);

    void Send(GuardedCommands commands);
}
