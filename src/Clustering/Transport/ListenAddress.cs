using System.Net;
using System.Net.Sockets;
using SwarmActors.Scenarios.Clusters;
using SwarmActors.Scenarios.Files;

namespace SwarmActors.Clustering.Transport;

/// <summary>
/// Resolves the address that a node is to listen on and test-binds it, because Akka's own error would name no remedy.
/// </summary>
internal static class ListenAddress
{
    /// <exception cref="BadInputException">It cannot be listened on.</exception>
    public static IPAddress AddressFor(NodeSpec node, ClusterSpec cluster)
    {
        var (host, port) = node.Address;
        try
        {
            var address = IPAddress.TryParse(host, out var given)
                ? given
                : Dns.GetHostAddresses(host, AddressFamily.InterNetwork).FirstOrDefault()
                    ?? throw new SocketException((int)SocketError.HostNotFound);

            // Debian gives a PC's own name a loopback address, which the other PCs cannot reach.
            address = IPAddress.IsLoopback(address) && !node.Address.IsLoopback ? IPAddress.Any : address;
            using var socket = new Socket(AddressFamily.InterNetwork, SocketType.Stream, ProtocolType.Tcp);
            socket.Bind(new IPEndPoint(address, port));
            socket.Listen();
            return address;
        }
        catch (SocketException error)
        {
            var cause = error.SocketErrorCode switch
            {
                SocketError.AddressAlreadyInUse =>
                    $"port {port} is in use. If {node.Name} is running already, stop it; or else give it another port in every PC's cluster file",
                SocketError.AddressNotAvailable =>
                    $"{host} is not an address of this PC. Run this on {node.Name}'s PC, or correct the name or the address",
                SocketError.AccessDenied => $"this user may not use port {port}. Give it one above 1023",
                SocketError.HostNotFound or SocketError.TryAgain or SocketError.NoData =>
                    $"the name {host} is not known here. Correct it, or give the IP address",
                _ => error.Message.TrimEnd('.'),
            };
            throw new BadInputException(cluster.Path, $"{node} cannot listen: {cause}.");
        }
    }
}
