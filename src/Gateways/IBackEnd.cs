using SwarmActors.Core.Bodies;
using SwarmActors.Core.Safety;

namespace SwarmActors.Gateways;

/// <summary>The room behind the gateway. Nothing above the gateway knows whether it is real.</summary>
public interface IBackEnd
{
    /// <summary>The state of each moving body at this tick, by id.</summary>
    ImmutableArray<BodyState> Track(int tick);

    void Send(GuardedCommands commands);
}
