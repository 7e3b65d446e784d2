using System.Net;
using System.Net.Sockets;
using System.Text;
using SwarmActors.Experiments.Records;
using SwarmActors.Scenarios.Protocols;

namespace SwarmActors.Experiments.Markers;

/// <summary>Sends markers as JSON, by UDP and on Lab Streaming Layer.</summary>
/// <param name="warn">Is told of an address that cannot be sent to. The trial goes on.</param>
internal sealed class MarkerOutlets(MarkerTargets targets, string study, Action<string> warn) : IDisposable
{
    private readonly LslOutlet? _lsl = targets.UsesLsl ? new LslOutlet(study) : null;
    private readonly List<(IPEndPoint Address, UdpClient Socket)> _udp =
    [
        .. targets.Udp.Select(address => (address, new UdpClient(address.AddressFamily) { EnableBroadcast = true })),
    ];

    public double? LslTime => _lsl is null ? null : LslOutlet.Now();

    public void Send(MarkerSent marker)
    {
        var json = StudyLog.JsonOf(marker);
        _lsl?.Push(json, marker.LslTime ?? 0);
        foreach (var (address, socket) in _udp)
        {
            try
            {
                socket.Send(Encoding.UTF8.GetBytes(json), address);
            }
            catch (SocketException error)
            {
                warn($"{marker.Event} could not be sent to {address}: {error.Message}. It is in the log.");
            }
        }
    }

    public void Dispose()
    {
        _lsl?.Dispose();
        _udp.ForEach(target => target.Socket.Dispose());
    }
}
