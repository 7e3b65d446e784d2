using System.Net;
using System.Net.Security;
using System.Net.Sockets;
using System.Security.Authentication;
using System.Security.Cryptography.X509Certificates;
using Akka.Actor;
using SwarmActors.Clustering.Gateway;
using SwarmActors.Clustering.Security;
using SwarmActors.Clustering.Transport;
using SwarmActors.Clustering.Wire;
using SwarmActors.Clustering.Workers;
using SwarmActors.Core.Behaviours;
using SwarmActors.Scenarios.Clusters;
using SwarmActors.Scenarios.Files;
using SwarmActors.Trials;

namespace SwarmActors.Tests.Clusters;

/// <summary>Who may join. One side is a process of the tool, and the other is made here, so that it can misbehave.</summary>
[Collection(nameof(WallClockTests))]
[Trait("Tier", "Slow")]
public sealed class AdmissionTests : IDisposable
{
    private static readonly TimeSpan Moment = TimeSpan.FromSeconds(2);

    private readonly ClusterProcesses _cluster = new();

    [Fact]
    public async Task Without_the_labs_certificate_no_message_reaches_a_gateway_or_a_worker()
    {
        using var other = new ClusterProcesses();
        await _cluster.InitAsync(3);
        await other.InitAsync(3);
        ToolProcess[] nodes = [_cluster.Gateway("head-on", "--no-record"), _cluster.Worker(2)];
        await nodes[0].UntilPrintedAsync("node2 has joined");

        // This stranger accepts the lab's certificates, so it is the lab that has to refuse.
        var honest = SiteOf(_cluster, node: 3);
        var foreign = honest with { Credentials = honest.Credentials! with { Own = SiteOf(other, node: 3).Credentials!.Own } };
        await Task.WhenAll(
            honest
                .Cluster.Nodes[..2]
                .Select(async node =>
                {
                    await Assert.ThrowsAsync<AskTimeoutException>(() => EnquireAsync(foreign, node, Moment));
                    await Assert.ThrowsAsync<AskTimeoutException>(() =>
                        EnquireAsync(honest with { Credentials = null }, node, Moment)
                    );
                    Assert.True(await IsHungUpOnAsync(honest, node, certificate: null, TestEngine.Timeout));
                    Assert.False(await IsHungUpOnAsync(honest, node, honest.Credentials!.Own, Moment));
                    Assert.Equal(node.Name, (await EnquireAsync(honest, node, TestEngine.Timeout)).Name);
                })
        );

        Assert.All(nodes, node =>
            Assert.Matches("refused a connection from .*: its certificate is another lab's", node.ErrorText)
        );
    }

    [Fact]
    public async Task Another_labs_node_and_one_without_certificates_are_told_why_they_cannot_join()
    {
        using ClusterProcesses foreign = new(),
            plain = new();
        await _cluster.InitAsync(3);
        await foreign.InitAsync(3, node => $"{ClusterFile.Open(_cluster.File).Nodes[node - 1].Address}");
        plain.Scratch.Write("cluster.yaml", File.ReadAllText(_cluster.File).Replace("certificates:", "#"));

        var stranger = foreign.Worker(2);
        var bare = plain.Worker(3);
        var gateway = _cluster.Gateway("head-on", "--no-record");

        await stranger.UntilPrintedAsync("its certificate is another lab's");
        await bare.UntilPrintedAsync("Check that both PCs have the same cluster file");
        await gateway.UntilPrintedAsync("its certificate is another lab's");
        await gateway.UntilPrintedAsync("makes no TLS handshake");
        Assert.DoesNotContain("has joined", gateway.ErrorText);
    }

    [Fact]
    public async Task A_worker_keeps_nothing_of_an_actor_system_that_has_ended()
    {
        await _cluster.InitAsync(2);
        var ended = await Task.Run(UseAndEndAsync);

        await Wait.UntilAsync(() =>
        {
            GC.Collect();
            return !ended.IsAlive;
        });

        async Task<WeakReference> UseAndEndAsync()
        {
            var identity = SiteOf(_cluster, node: 2, ToolVersion.Text);
            await using var network = new RemoteActorSystem(identity, identity.Cluster.Workers[0]);
            ((ExtendedActorSystem)network.Actors).Provider.ResolveActorRef($"{identity.EndpointOf(identity.Cluster.Workers[0])}");
            return new WeakReference(network.Actors);
        }
    }

    [Fact]
    public async Task A_gateway_refuses_a_worker_of_another_version_and_says_why()
    {
        await _cluster.InitAsync(2);
        using var stop = new CancellationTokenSource();
        var nodeIdentity = SiteOf(_cluster, node: 2, version: "9.9.9");
        var worker = WorkerNode.RunAsync(
            nodeIdentity,
            new WorkerSettings(nodeIdentity.Cluster.Workers[0], BehaviourCatalogue.BuiltIn, ""),
            stop.Token
        );

        var printed = await _cluster.Gateway("head-on", "--out", _cluster.Run).FinishAsync();
        await stop.CancelAsync();
        await worker;

        Assert.Contains($"was refused: it has swarm 9.9.9 (protocol 1), not {ToolVersion.Text}", printed.Error);
        Assert.Equal((2, false), (printed.Status, File.Exists(_cluster.Run)));
    }

    [Fact]
    public async Task A_refused_worker_says_why_and_cannot_be_stopped_from_afar_or_join_behind_the_gateways_back()
    {
        await _cluster.InitAsync(3);
        var worker = _cluster.Worker(2);
        var nodeIdentity = SiteOf(_cluster, node: 1, version: "9.9.9");
        await using var gatewayNode = new GatewayNode(nodeIdentity);

        await Assert.ThrowsAsync<BadInputException>(() => gatewayNode.AwaitWorkersAsync(CancellationToken.None));
        await worker.UntilPrintedAsync($"node1 refuses this node: it has swarm {ToolVersion.Text} (protocol 1), not 9.9.9");

        await using var intruder = new RemoteActorSystem(SiteOf(_cluster, node: 3), nodeIdentity.Cluster.Nodes[2]);
        var door = await intruder
            .Actors.ActorSelection(nodeIdentity.EndpointOf(nodeIdentity.Cluster.Nodes[1]))
            .ResolveOne(TestEngine.Timeout);
        door.Tell(PoisonPill.Instance);
        door.Tell(new MembershipEnded());
        Assert.Equal("node2", (await door.Ask<NodeStatus>(new StatusRequest(), TestEngine.Timeout)).Name);

        Akka.Cluster.Cluster.Get(intruder.Actors).Join(nodeIdentity.AddressOf(nodeIdentity.Cluster.Gateway));
        await intruder.Ended.WaitAsync(TestEngine.Timeout);
    }

    [Fact]
    public async Task A_handshake_that_fails_does_not_shut_a_node_down()
    {
        await _cluster.InitAsync(2);
        var nodeIdentity = SiteOf(_cluster, node: 1);
        using var impostor = new TcpListener(IPAddress.Loopback, nodeIdentity.Cluster.Workers[0].Address.Port);
        impostor.Start();
        await using var network = new RemoteActorSystem(nodeIdentity, nodeIdentity.Cluster.Gateway);

        network.Actors.ActorSelection(nodeIdentity.EndpointOf(nodeIdentity.Cluster.Workers[0])).Tell(new StatusRequest());
        using (var caller = await impostor.AcceptSocketAsync())
            await caller.ReceiveAsync(new byte[1]);

        await Wait.UntilAsync(() => CoordinatedShutdown.Get(network.Actors).ShutdownReason is not null);
        await Assert.ThrowsAsync<TimeoutException>(() => network.Actors.WhenTerminated.WaitAsync(Moment));
    }

    public void Dispose() => _cluster.Dispose();

    private static NodeIdentity SiteOf(ClusterProcesses processes, int node, string? version = null)
    {
        var cluster = ClusterFile.Open(processes.File);
        return new NodeIdentity(
            cluster,
            NodeCredentials.Load(cluster, cluster.Nodes[node - 1], TimeProvider.System),
            BuildInfo.Of(version ?? ToolVersion.Text, BehaviourCatalogue.BuiltIn),
            _ => { }
        );
    }

    private static async Task<NodeStatus> EnquireAsync(NodeIdentity from, NodeSpec node, TimeSpan patience)
    {
        await using var network = new RemoteActorSystem(from, node: null);
        return await network.Actors.ActorSelection(from.EndpointOf(node)).Ask<NodeStatus>(new StatusRequest(), patience);
    }

    private static async Task<bool> IsHungUpOnAsync(
        NodeIdentity nodeIdentity,
        NodeSpec node,
        X509Certificate2? certificate,
        TimeSpan within
    )
    {
        using var client = new TcpClient(node.Address.Host, node.Address.Port);
        await using var tls = new SslStream(
            client.GetStream(),
            false,
            (_, theirs, _, _) => nodeIdentity.Credentials!.FaultOf(theirs as X509Certificate2, node.Name) is null,
            (_, _, _, _, _) => certificate!
        );
        try
        {
            await tls.AuthenticateAsClientAsync(node.Name);
            return await tls.ReadAsync(new byte[1]).AsTask().WaitAsync(within) == 0;
        }
        catch (Exception error) when (error is IOException or AuthenticationException or TimeoutException)
        {
            return error is not TimeoutException;
        }
    }
}
