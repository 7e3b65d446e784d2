using Akka.Actor;
using SwarmActors.Scenarios.Clusters;
using SwarmActors.Scenarios.Files;

namespace SwarmActors.Clustering.Transport;

/// <summary>Keeps a node on the network. Each time that its actor system has ended, it starts another, with a new endpoint.</summary>
internal sealed class ClusterMembership : IAsyncDisposable
{
    private static readonly TimeSpan Pause = TimeSpan.FromSeconds(1);

    private readonly CancellationTokenSource _closing = new();
    private readonly Func<RemoteActorSystem, Props> _endpointFor;
    private readonly Task _keeping;
    private volatile Presence _now;

    /// <exception cref="BadInputException">The node's address cannot be listened on.</exception>
    public ClusterMembership(NodeIdentity nodeIdentity, NodeSpec node, Func<RemoteActorSystem, Props> endpointFor)
    {
        _endpointFor = endpointFor;
        _now = Open(new RemoteActorSystem(nodeIdentity, node));
        _keeping = KeepAsync(nodeIdentity, node);
    }

    public IActorRef Endpoint => _now.Endpoint;

    /// <summary>Leaves the cluster in good order, and starts no further system.</summary>
    public async Task LeaveAsync()
    {
        await StopKeepingAsync();
        await _now.Network.LeaveAsync();
    }

    public async ValueTask DisposeAsync()
    {
        await StopKeepingAsync();
        await _now.Network.DisposeAsync();
        _closing.Dispose();
    }

    private async Task StopKeepingAsync()
    {
        await _closing.CancelAsync();
        await _keeping.ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
    }

    private Presence Open(RemoteActorSystem network) =>
        new(network, network.Actors.ActorOf(_endpointFor(network), RemoteActorSystem.EndpointName));

    private async Task KeepAsync(NodeIdentity nodeIdentity, NodeSpec node)
    {
        for (string? said = null; ; _closing.Token.ThrowIfCancellationRequested())
        {
            await _now.Network.Ended.WaitAsync(_closing.Token);
            await _now.Network.DisposeAsync();
            try
            {
                // Starting a system blocks, and the pool's threads are the cars'.
                _now = await Task.Factory.StartNew(
                    () => Open(new RemoteActorSystem(nodeIdentity, node)),
                    _closing.Token,
                    TaskCreationOptions.LongRunning,
                    TaskScheduler.Default
                );
                said = null;
            }
            catch (Exception error) when (error is not OperationCanceledException)
            {
                // A cable that is out can take the address away for a while.
                if (said != error.Message)
                    nodeIdentity.Say($"{said = error.Message} Trying again.");

                await Task.Delay(Pause, _closing.Token);
            }
        }
    }

    private sealed record Presence(RemoteActorSystem Network, IActorRef Endpoint);
}
