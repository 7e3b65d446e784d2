using System.Collections.Concurrent;
using System.Reflection;
using System.Security.Cryptography.X509Certificates;
using Akka;
using Akka.Actor;
using Akka.Actor.Dsl;
using Akka.Actor.Setup;
using Akka.Cluster;
using Akka.Event;
using Akka.Remote;
using Akka.Remote.Transport.DotNetty;
using SwarmActors.Agents;
using SwarmActors.Scenarios.Clusters;

namespace SwarmActors.Clustering.Transport;

/// <summary>
/// The actor system for Akka.Remote and Akka.Cluster. It is separate from the one that runs a trial, for two reasons: no peer
/// can address the gateway's actors, and a node that the cluster has removed needs a new system, which must not end the trial.
/// </summary>
internal sealed class RemoteActorSystem : IAsyncDisposable
{
    public const string Name = "lab";

    /// <summary>
    /// The name of the endpoint actor, the only one that peers may look up by path. It is part of the protocol.
    /// </summary>
    public const string EndpointName = "door";

    private static readonly TimeSpan ShutdownTimeout = TimeSpan.FromSeconds(3);

    private readonly TaskCompletionSource _ended = new(TaskCreationOptions.RunContinuationsAsynchronously);
    private readonly TaskCompletionSource<Done> _mayShutDown = new();
    private readonly ConcurrentDictionary<string, bool> _reportedRefusals = [];
    private readonly NodeIdentity _nodeIdentity;

    /// <param name="node">Null for a client that only queries status.</param>
    /// <exception cref="Scenarios.Files.BadInputException">The node's address cannot be listened on.</exception>
    public RemoteActorSystem(NodeIdentity nodeIdentity, NodeSpec? node)
    {
        _nodeIdentity = nodeIdentity;
        var logs = AkkaLog.IsWanted;
        var listenOn = node is null ? System.Net.IPAddress.Loopback : ListenAddress.AddressFor(node, nodeIdentity.Cluster);
        var setup = ActorSystemSetup.Create(
            BootstrapSetup.Create().WithConfig(NetworkSettings.For(node, listenOn, nodeIdentity.Credentials is not null, logs))
        );
        if (nodeIdentity.Credentials is { } credentials)
        {
            setup = setup.And(
                new DotNettySslSetup(
                    credentials.Own,
                    suppressValidation: false,
                    requireMutualAuthentication: true,
                    (certificate, _, peer, _, _) => Accepts(certificate, peer)
                )
            );
        }

        Actors = ActorSystem.Create(Name, setup);
        if (logs)
        {
            Actors.EventStream.Subscribe(
                Actors.ActorOf(log => log.ReceiveAny((line, _) => Console.Error.WriteLine(line))),
                typeof(LogEvent)
            );
        }

        // Akka shuts a node down when a TLS handshake that it began fails. A peer that dies during one must not shut this node
        // down, so the first phase of any shutdown waits until LeaveAsync allows it.
        CoordinatedShutdown.Get(Actors).AddTask(CoordinatedShutdown.PhaseBeforeServiceUnbind, "hold", () => _mayShutDown.Task);
        if (node is not null)
            Cluster.Get(Actors).RegisterOnMemberRemoved(MarkEnded);
    }

    public ActorSystem Actors { get; }

    /// <summary>Completes when this actor system can no longer be a cluster member.</summary>
    public Task Ended => _ended.Task;

    public void MarkEnded() => _ended.TrySetResult();

    /// <summary>Leaves the cluster gracefully, waiting at most <see cref="ShutdownTimeout"/>.</summary>
    public Task LeaveAsync()
    {
        _mayShutDown.TrySetResult(Done.Instance);
        return Task.WhenAny(
            CoordinatedShutdown.Get(Actors).Run(CoordinatedShutdown.ClrExitReason.Instance),
            Task.Delay(ShutdownTimeout)
        );
    }

    public async ValueTask DisposeAsync() => await Task.WhenAny(TerminateAsync(), Task.Delay(ShutdownTimeout));

    // Akka.Remote caches actor references for each thread, and never lets go of those caches. On the thread pool's threads, they
    // would keep every ended actor system in memory. It offers no public way to clear them.
    private async Task TerminateAsync()
    {
        await Actors.Terminate();
        var caches =
            from type in typeof(RemoteActorRefProvider).Assembly.GetTypes()
            where type.Name.EndsWith("ThreadLocalCache", StringComparison.Ordinal)
            let extension = Actors.TryGetExtension(type, out var found) ? found : null
            where extension is not null
            from member in type.GetFields(BindingFlags.Instance | BindingFlags.NonPublic)
            where member.FieldType.IsGenericType && member.FieldType.GetGenericTypeDefinition() == typeof(ThreadLocal<>)
            select (IDisposable?)member.GetValue(extension);
        foreach (var cache in caches)
            cache?.Dispose();
    }

    // On an outgoing connection the peer must be the node that the cluster file has at that address. On an incoming one it may
    // be any node of the lab.
    private bool Accepts(X509Certificate2? certificate, string peer)
    {
        var expectedNode = _nodeIdentity.Cluster.Nodes.FirstOrDefault(node => $"{_nodeIdentity.AddressOf(node)}" == peer);
        var fault = _nodeIdentity.Credentials?.FaultOf(certificate, expectedNode?.Name);
        if (fault is not null && expectedNode is null && _reportedRefusals.TryAdd(fault, true))
            _nodeIdentity.Say($"refused a connection from {peer}: its certificate {fault}.");

        return fault is null;
    }
}
