using Akka.Actor;
using SwarmActors.Clustering.Gateway;
using SwarmActors.Clustering.Jobs;
using SwarmActors.Scenarios.Clusters;
using SwarmActors.Studies.Jobs;
using SwarmActors.Studies.Sweeps;
using SwarmActors.Trials.Clusters;
using SwarmActors.Trials.Operators;

namespace SwarmActors.Cli.Clusters;

/// <summary>A cluster whose gateway is this process, for the length of a command that has many runs.</summary>
internal sealed class ClusterJobPool : IJobPool, IAsyncDisposable
{
    // Enough for a node of 32 cores.
    private const int JobsPerNode = 64;

    private readonly GatewayNode _gateway;
    private readonly IActorRef _dispatcher;

    /// <param name="own">Runs the jobs that stay on this node.</param>
    /// <exception cref="Scenarios.Files.BadInputException">The cluster file is bad, or the gateway's address cannot be listened on.</exception>
    public ClusterJobPool(string path, BatchRunner own, JobHost ownHost, IOperatorUi ui)
    {
        var cluster = ClusterFile.Open(path);
        _gateway = new GatewayNode(NodeIdentityLoader.Load(cluster, cluster.Gateway, own.Behaviours, ui));
        _dispatcher = own.Engine.System.ActorOf(Props.Create<JobDispatcherActor>(_gateway, ownHost), "jobs");
        Width = JobsPerNode * cluster.Nodes.Length;
    }

    public int Width { get; }

    /// <inheritdoc cref="GatewayNode.AwaitWorkersAsync"/>
    public Task AwaitWorkersAsync(CancellationToken cancel) => _gateway.AwaitWorkersAsync(cancel);

    public async Task<byte[]> RunAsync(string kind, byte[] job, CancellationToken cancel)
    {
        var (answer, node) = await _dispatcher.Ask<JobOutcome>(new SubmitJob(kind, job), cancel);
        return answer.Result ?? throw new StudyException($"on {node}: {answer.Failure}");
    }

    public ValueTask DisposeAsync()
    {
        _dispatcher.Tell(PoisonPill.Instance);
        return _gateway.DisposeAsync();
    }
}
