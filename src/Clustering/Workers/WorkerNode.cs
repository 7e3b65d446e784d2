using Akka.Actor;
using SwarmActors.Clustering.Transport;

namespace SwarmActors.Clustering.Workers;

/// <summary>A node that is not the gateway. It joins each run's cluster as that appears, and waits in between.</summary>
public static class WorkerNode
{
    private static readonly TimeSpan ProbeEvery = TimeSpan.FromSeconds(1);

    // Handing over takes about a second. A gateway that is gone will never take the cars.
    private static readonly TimeSpan HandsOverWithin = TimeSpan.FromSeconds(10);

    /// <param name="stop">Hands its cars over, and leaves.</param>
    /// <exception cref="Scenarios.Files.BadInputException">The node's address cannot be listened on.</exception>
    public static async Task RunAsync(NodeIdentity nodeIdentity, WorkerSettings workerSettings, CancellationToken stop)
    {
        var contact = new GatewayLinkState(nodeIdentity);
        await using var member = new ClusterMembership(nodeIdentity, workerSettings.Node, network =>
            Props.Create<WorkerActor>(nodeIdentity, workerSettings, network, contact)
        );
        nodeIdentity.Say($"{workerSettings.Node} is ready{(nodeIdentity.Credentials is null ? "" : ", with TLS")}");
        await ExplainSilenceAsync(nodeIdentity, contact, stop).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);

        var relieved = member.Endpoint.Ask<bool>(new WorkerActor.HandOver(), HandsOverWithin, CancellationToken.None);
        if (await Task.WhenAny(relieved) is { IsCompletedSuccessfully: true } && await relieved)
            await member.LeaveAsync();
    }

    private static async Task ExplainSilenceAsync(NodeIdentity nodeIdentity, GatewayLinkState contact, CancellationToken stop)
    {
        for (var mute = 0; ; await Task.Delay(ProbeEvery, stop))
        {
            var isSilent = contact.Silence > ProbeEvery;
            var fault = isSilent ? await ConnectionProbe.FaultAsync(nodeIdentity, nodeIdentity.Cluster.Gateway, stop) : null;

            // A gateway that has only just begun to listen is not mute yet.
            mute = isSilent && fault is null ? mute + 1 : 0;
            if (contact.Silence > ProbeEvery && (fault ?? (mute > 3 ? ConnectionProbe.NoAnswer : null)) is { } cause)
                contact.Report($"waiting for {nodeIdentity.Cluster.Gateway}: {cause}.");
        }
    }
}

/// <summary>How a worker stands with the gateway. It outlives the worker's actor systems, and any thread may call it.</summary>
internal sealed class GatewayLinkState(NodeIdentity nodeIdentity)
{
    private long _heardAt = nodeIdentity.Time.GetTimestamp();
    private string? _said;

    public TimeSpan Silence => nodeIdentity.Time.GetElapsedTime(Volatile.Read(ref _heardAt));

    public void Hear() => Volatile.Write(ref _heardAt, nodeIdentity.Time.GetTimestamp());

    /// <summary>Says how things stand, unless that was the last thing said.</summary>
    public void Report(string news)
    {
        if (Interlocked.Exchange(ref _said, news) != news)
            nodeIdentity.Say(news);
    }
}
