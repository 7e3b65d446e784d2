using System.Net.Security;
using System.Net.Sockets;
using System.Security.Authentication;
using System.Security.Cryptography.X509Certificates;
using SwarmActors.Scenarios.Clusters;

namespace SwarmActors.Clustering.Transport;

/// <summary>
/// Finds out why a node cannot be reached. Akka only retries, so this makes a connection of its own, and sends nothing.
/// </summary>
internal static class ConnectionProbe
{
    /// <summary>The diagnosis for a node that accepts connections but does not answer.</summary>
    public const string NoAnswer =
        "something listens there, but does not answer as this cluster's node. Check that both PCs have the same cluster file, and that each lets the other in";

    public const string NoRun = "no run is going on. Start one there with `swarm run --cluster`";

    private static readonly TimeSpan ConnectTimeout = TimeSpan.FromSeconds(2);

    /// <summary>The cause and its remedy; null if the node accepts connections with a good certificate.</summary>
    public static async Task<string?> DiagnoseAsync(NodeIdentity nodeIdentity, NodeSpec node, CancellationToken stop)
    {
        using var timeout = CancellationTokenSource.CreateLinkedTokenSource(stop);
        timeout.CancelAfter(ConnectTimeout);
        using var client = new TcpClient(AddressFamily.InterNetwork);
        var isConnected = false;
        string? refusal = null;
        try
        {
            await client.ConnectAsync(node.Address.Host, node.Address.Port, timeout.Token);
            isConnected = true;
            if (nodeIdentity.Credentials is not { } credentials)
                return null;

            await using var tls = new SslStream(client.GetStream());
            var options = new SslClientAuthenticationOptions
            {
                TargetHost = node.Address.Host,
                LocalCertificateSelectionCallback = (_, _, _, _, _) => credentials.Own,
                RemoteCertificateValidationCallback = (_, certificate, _, _) =>
                    (refusal = credentials.FaultOf(certificate as X509Certificate2, node.Name)) is null,
            };
            await tls.AuthenticateAsClientAsync(options, timeout.Token);
            return null;
        }
        catch (Exception error)
            when (error is SocketException or IOException or AuthenticationException or OperationCanceledException)
        {
            stop.ThrowIfCancellationRequested();
            return refusal is not null ? $"its certificate {refusal}"
                : isConnected
                    ? "something listens there, but makes no TLS handshake. If it is the node, check that it is not frozen, and that its cluster file has the certificates"
                : Explain((error as SocketException)?.SocketErrorCode, node, nodeIdentity.Cluster);
        }
    }

    private static string Explain(SocketError? error, NodeSpec node, ClusterSpec cluster) =>
        error switch
        {
            SocketError.ConnectionRefused when node.Has(NodeRoles.Gateway) => NoRun,
            SocketError.ConnectionRefused =>
                $"nothing listens there. On that PC, run `swarm node {cluster.Path} --name {node.Name}`",
            SocketError.HostNotFound or SocketError.TryAgain or SocketError.NoData =>
                $"the name {node.Address.Host} is not known here. Correct it, or give the IP address",
            _ =>
                $"it cannot be reached. Check that the PC is on, its cable and address, and that its firewall lets TCP port {node.Address.Port} in",
        };
}
