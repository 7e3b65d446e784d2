using Akka.Actor;
using SwarmActors.Scenarios.Clusters;
using SwarmActors.Scenarios.Files;

namespace SwarmActors.Clustering.Transport;

/// <summary>
/// Keeps a node on the network: whenever its remote actor system ends, this starts another, with a new endpoint actor.
/// </summary>
internal sealed class RemoteSystemRestarter : IAsyncDisposable
{
    private static readonly TimeSpan RetryDelay = TimeSpan.FromSeconds(1);

    private readonly CancellationTokenSource _closing = new();
    private readonly Func<RemoteActorSystem, Props> _endpointFor;
    private readonly Task _restartLoop;
    private volatile Incarnation _current;

    /// <exception cref="BadInputException">The node's address cannot be listened on.</exception>
    public RemoteSystemRestarter(NodeIdentity nodeIdentity, NodeSpec node, Func<RemoteActorSystem, Props> endpointFor)
    {
        _endpointFor = endpointFor;
        _current = Open(new RemoteActorSystem(nodeIdentity, node));
        _restartLoop = RestartLoopAsync(nodeIdentity, node);
    }

    public IActorRef Endpoint => _current.Endpoint;

    /// <summary>Leaves the cluster gracefully, and starts no further actor system.</summary>
    public async Task LeaveAsync()
    {
        await StopRestartingAsync();
        await _current.Network.LeaveAsync();
    }

    public async ValueTask DisposeAsync()
    {
        await StopRestartingAsync();
        await _current.Network.DisposeAsync();
        _closing.Dispose();
    }

    private async Task StopRestartingAsync()
    {
        await _closing.CancelAsync();
        await _restartLoop.ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
    }

    private Incarnation Open(RemoteActorSystem network) =>
        new(network, network.Actors.ActorOf(_endpointFor(network), RemoteActorSystem.EndpointName));

    private async Task RestartLoopAsync(NodeIdentity nodeIdentity, NodeSpec node)
    {
        for (string? lastError = null; ; _closing.Token.ThrowIfCancellationRequested())
        {
            await _current.Network.Ended.WaitAsync(_closing.Token);
            await _current.Network.DisposeAsync();
            try
            {
                // Starting an actor system blocks, and the cars need the thread pool.
                _current = await Task.Factory.StartNew(
                    () => Open(new RemoteActorSystem(nodeIdentity, node)),
                    _closing.Token,
                    TaskCreationOptions.LongRunning,
                    TaskScheduler.Default
                );
                lastError = null;
            }
            catch (Exception error) when (error is not OperationCanceledException)
            {
                // An unplugged cable can make the address unavailable for a while.
                if (lastError != error.Message)
                    nodeIdentity.Say($"{lastError = error.Message} Trying again.");

                await Task.Delay(RetryDelay, _closing.Token);
            }
        }
    }

    private sealed record Incarnation(RemoteActorSystem Network, IActorRef Endpoint);
}
