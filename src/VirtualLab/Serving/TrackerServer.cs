using System.Net;
using System.Net.Sockets;
using SwarmActors.Core.Labs;
using SwarmActors.Gateways;
using SwarmActors.VirtualLab.Room;
using SwarmActors.VirtualLab.Wire;

namespace SwarmActors.VirtualLab.Serving;

/// <summary>
/// Sends the virtual cameras' frames in the lab file's protocol. It never waits: a client that cannot keep up is dropped.
/// </summary>
internal sealed class TrackerServer : IDisposable
{
    private const string Setting = "tracking.source";

    private readonly TrackerSpec _tracker;
    private readonly long _epoch;
    private readonly Socket _socket;
    private readonly IPEndPoint? _destination;
    private readonly List<Client> _clients = [];
    private readonly byte[] _ignored = new byte[1024];

    public TrackerServer(TrackerSpec tracker, TrackerSource source, TimeProvider time)
    {
        _tracker = tracker;
        _epoch = time.GetUtcNow().ToUnixTimeMilliseconds() * 1000;
        var (protocol, host, port, _) = source;
        if (protocol == TrackerProtocol.Recording)
        {
            throw new DeviceException(
                $"a virtual lab cannot stand in for a recording. Set {Setting} to an address, such as vicon-udp://127.0.0.1:51001."
            );
        }
        _destination = protocol == TrackerProtocol.ViconUdp ? LoopbackListener.At(host, port, Setting) : null;
        _socket = _destination is null
            ? LoopbackListener.Listen(host, port, Setting)
            : new Socket(_destination.AddressFamily, SocketType.Dgram, ProtocolType.Udp);
    }

    public void Send(uint frame, CapturedPose[] poses)
    {
        if (_destination is not null)
        {
            foreach (var datagram in ViconUdpEncoder.Datagrams(frame, poses))
                _socket.SendTo(datagram, _destination);
            return;
        }

        while (_socket.Poll(TimeSpan.Zero, SelectMode.SelectRead))
            AddClient(_socket.Accept());
        foreach (var disconnected in _clients.Where(client => !Serve(client, frame, poses)).ToList())
        {
            disconnected.Socket.Dispose();
            _clients.Remove(disconnected);
        }
    }

    public void Dispose()
    {
        _clients.ForEach(client => client.Socket.Dispose());
        _socket.Dispose();
    }

    private static bool Write(Socket socket, byte[] bytes) => socket.Send(bytes, SocketFlags.None, out _) == bytes.Length;

    private void AddClient(Socket socket)
    {
        socket.NoDelay = true;
        socket.Blocking = false;
        IStreamEncoder encoder = _tracker.Source?.Protocol switch
        {
            TrackerProtocol.Vrpn => new VrpnEncoder(_tracker.Rate, _epoch),
            TrackerProtocol.DataStream => new DataStreamEncoder(_tracker.Rate, ("Total", _tracker.Latency)),
            var other => throw new DeviceException($"there is no encoder for the tracker protocol {other}."),
        };
        Write(socket, encoder.Greeting());
        _clients.Add(new Client(socket, encoder));
    }

    private bool Serve(Client client, uint frame, CapturedPose[] poses)
    {
        var count = client.Socket.Receive(_ignored, SocketFlags.None, out var error);
        client.HasSentData |= count > 0;
        return (count > 0 || error == SocketError.WouldBlock)
            && (!client.HasSentData || Write(client.Socket, client.Encoder.Frame(frame, poses)));
    }

    private sealed record Client(Socket Socket, IStreamEncoder Encoder)
    {
        public bool HasSentData { get; set; }
    }
}
