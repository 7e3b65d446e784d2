using Akka.Actor;
using SwarmActors.Clustering.Transport;

namespace SwarmActors.Clustering.Workers;

/// <summary>A node that is not the gateway. It joins each run's cluster as that appears, and waits in between.</summary>
public static class WorkerNode
{
    private static readonly TimeSpan ProbeInterval = TimeSpan.FromSeconds(1);

    // Handing over takes about a second. The timeout is for a gateway that is gone, and so never takes the cars.
    private static readonly TimeSpan HandOverTimeout = TimeSpan.FromSeconds(10);

    /// <param name="stop">When it is cancelled, the worker hands its cars over and leaves the cluster.</param>
    /// <exception cref="Scenarios.Files.BadInputException">The node's address cannot be listened on.</exception>
    public static async Task RunAsync(NodeIdentity nodeIdentity, WorkerSettings workerSettings, CancellationToken stop)
    {
        var gatewayLink = new GatewayLinkState(nodeIdentity);
        await using var membership = new RemoteSystemRestarter(nodeIdentity, workerSettings.Node, network =>
            Props.Create<WorkerActor>(nodeIdentity, workerSettings, network, gatewayLink)
        );
        nodeIdentity.Say($"{workerSettings.Node} is ready{(nodeIdentity.Credentials is null ? "" : ", with TLS")}");
        await DiagnoseGatewayAsync(nodeIdentity, gatewayLink, stop).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);

        var handedOver = membership.Endpoint.Ask<bool>(new WorkerActor.HandOverCars(), HandOverTimeout, CancellationToken.None);
        if (await Task.WhenAny(handedOver) is { IsCompletedSuccessfully: true } && await handedOver)
            await membership.LeaveAsync();
    }

    private static async Task DiagnoseGatewayAsync(
        NodeIdentity nodeIdentity,
        GatewayLinkState gatewayLink,
        CancellationToken stop
    )
    {
        for (var unansweredProbes = 0; ; await Task.Delay(ProbeInterval, stop))
        {
            var isSilent = gatewayLink.Silence > ProbeInterval;
            var fault = isSilent ? await ConnectionProbe.DiagnoseAsync(nodeIdentity, nodeIdentity.Cluster.Gateway, stop) : null;

            // A gateway that has only just begun to listen gets a few probes' time to answer.
            unansweredProbes = isSilent && fault is null ? unansweredProbes + 1 : 0;
            if (
                gatewayLink.Silence > ProbeInterval
                && (fault ?? (unansweredProbes > 3 ? ConnectionProbe.NoAnswer : null)) is { } cause
            )
            {
                gatewayLink.Report($"waiting for {nodeIdentity.Cluster.Gateway}: {cause}.");
            }
        }
    }
}

/// <summary>
/// When the gateway last replied to this worker, and the last status printed. It survives restarts of the worker's actor
/// system, and is thread-safe.
/// </summary>
internal sealed class GatewayLinkState(NodeIdentity nodeIdentity)
{
    private long _lastReplyAt = nodeIdentity.Time.GetTimestamp();
    private string? _lastStatus;

    public TimeSpan Silence => nodeIdentity.Time.GetElapsedTime(Volatile.Read(ref _lastReplyAt));

    public void RecordReply() => Volatile.Write(ref _lastReplyAt, nodeIdentity.Time.GetTimestamp());

    /// <summary>Prints a status line, unless it is the same as the previous one.</summary>
    public void Report(string status)
    {
        if (Interlocked.Exchange(ref _lastStatus, status) != status)
            nodeIdentity.Say(status);
    }
}
