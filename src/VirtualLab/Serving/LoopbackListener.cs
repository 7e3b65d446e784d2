using System.Net;
using System.Net.Sockets;
using SwarmActors.Gateways;

namespace SwarmActors.VirtualLab.Serving;

/// <summary>
/// Binds the virtual lab to loopback only, so that its poses can never reach a controller that drives real cars.
/// </summary>
internal static class LoopbackListener
{
    /// <param name="setting">The lab file's key, for a message.</param>
    public static IPEndPoint At(string host, int port, string setting) =>
        host is "localhost" or "0.0.0.0" ? new IPEndPoint(IPAddress.Loopback, port)
        : IPAddress.TryParse(host, out var address) && IPAddress.IsLoopback(address) ? new IPEndPoint(address, port)
        : throw new DeviceException(
            $"a virtual lab runs on this computer only, and {setting} names {host}. Use 127.0.0.1 there."
        );

    public static Socket Listen(string host, int port, string setting)
    {
        var place = At(host, port, setting);
        var listener = new Socket(place.AddressFamily, SocketType.Stream, ProtocolType.Tcp);
        try
        {
            listener.Bind(place);
            listener.Listen();
            return listener;
        }
        catch (SocketException error)
        {
            listener.Dispose();
            throw new DeviceException(
                $"port {port} cannot be served: {error.Message.ToLowerInvariant()}. Choose another in {setting}, above 1023."
            );
        }
    }
}
