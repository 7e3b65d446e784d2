using System.Net;
using System.Net.Sockets;
using SwarmActors.Core.Labs;
using SwarmActors.Core.Tracking;

namespace SwarmActors.Gateways.Tracking;

/// <summary>Reads a tracker as fast as it sends, so that no backlog can form, and reconnects by itself.</summary>
public sealed class TrackerFeed : IDisposable
{
    private static readonly TimeSpan PollInterval = TimeSpan.FromMilliseconds(100);

    // A peer that loses power does not close the connection, so one that is silent for this long is reopened.
    private static readonly TimeSpan SilenceTimeout = TimeSpan.FromSeconds(3);

    private readonly TrackerSource _source;
    private readonly double _rate;
    private readonly TimeProvider _time;
    private readonly Action<IReadOnlyList<RawPose>> _onPoses;
    private readonly Action<string> _onFailure;
    private readonly ReconnectLoop _connection;
    private readonly byte[] _buffer = new byte[1 << 16];
    private readonly List<RawPose> _poses = [];

    /// <param name="onPoses">Called with each read's poses. The list is reused, so it must not be kept.</param>
    /// <param name="onFailure">Called with the reason why nothing arrives, and the remedy.</param>
    public TrackerFeed(
        TrackerSource source,
        double rate,
        TimeProvider time,
        Action<IReadOnlyList<RawPose>> onPoses,
        Action<string> onFailure
    )
    {
        _source = source;
        _rate = rate;
        _time = time;
        _onPoses = onPoses;
        _onFailure = onFailure;
        _connection = new ReconnectLoop("tracker", Listen, onFailure);
    }

    /// <summary>The message for a source that gives neither an error nor poses.</summary>
    public static string NoDataMessage(TrackerSource source) =>
        $"nothing arrives from {source}. "
        + source.Protocol switch
        {
            TrackerProtocol.ViconUdp =>
                "In Tracker, enable the UDP Object Stream to this computer and port, and open that port in the firewall.",
            TrackerProtocol.Recording => "The recording has ended.",
            _ => "Check that the tracker is live, and that its objects are enabled.",
        };

    public void Dispose() => _connection.Dispose();

    private void Listen(CancellationToken closing)
    {
        try
        {
            switch (_source.Protocol)
            {
                case TrackerProtocol.Recording:
                    Play(closing);
                    break;
                case TrackerProtocol.ViconUdp:
                    ReceiveDatagrams(closing);
                    break;
                case TrackerProtocol.DataStream:
                    ReceiveStream(new DataStreamDecoder(_rate), closing);
                    break;
                case TrackerProtocol.Vrpn:
                    ReceiveStream(new VrpnDecoder(), closing);
                    break;
                default:
                    throw new DeviceException($"there is no decoder for the tracker protocol {_source.Protocol}.");
            }
        }
        catch (SocketException error)
        {
            var remedy =
                error.SocketErrorCode == SocketError.AddressAlreadyInUse
                    ? "Close the other program that listens there, or choose another port."
                : error.SocketErrorCode == SocketError.AccessDenied ? "Choose a port above 1023."
                : "Check the host and the port, and that the tracker is running.";
            throw new DeviceException($"{_source} cannot be used: {error.Message.ToLowerInvariant().TrimEnd('.')}. {remedy}");
        }
        catch (InvalidDataException error)
        {
            throw new DeviceException(DescribeUnreadable(error));
        }
    }

    private string DescribeUnreadable(InvalidDataException error) =>
        $"what comes from {_source} cannot be read: {error.Message}. Check the protocol and the port.";

    private void Play(CancellationToken closing)
    {
        var start = _time.GetTimestamp();
        foreach (var frame in _source.Recording.GroupBy(pose => pose.Time))
        {
            var early = TimeSpan.FromSeconds(frame.Key) - _time.GetElapsedTime(start);
            if (closing.WaitHandle.WaitOne((int)Math.Clamp(Math.Ceiling(early.TotalMilliseconds), 0, int.MaxValue)))
                return;
            _onPoses([.. frame]);
        }

        closing.WaitHandle.WaitOne();
    }

    private void ReceiveStream(IPoseDecoder decoder, CancellationToken closing)
    {
        using var socket = ReconnectLoop.Connect(_source.Host, _source.Port, closing);
        for (var receivedAt = _time.GetTimestamp(); !closing.IsCancellationRequested;)
        {
            if (decoder.TakeReply() is { Length: > 0 } reply)
                socket.Send(reply);
            if (socket.Poll(PollInterval, SelectMode.SelectRead))
            {
                var count = socket.Receive(_buffer);
                if (count == 0)
                    throw new DeviceException($"{_source} closed the connection. Check that the tracker is running.");
                receivedAt = _time.GetTimestamp();
                Deliver(decoder, count);
            }
            else if (_time.GetElapsedTime(receivedAt) > SilenceTimeout)
            {
                throw new DeviceException(NoDataMessage(_source));
            }
        }
    }

    private void ReceiveDatagrams(CancellationToken closing)
    {
        var address = ReconnectLoop.AddressOf(_source.Host);
        var decoder = new ViconUdpDecoder(_rate);
        var sockets = new List<Socket>();
        try
        {
            var isLocalAddress = true;
            for (var port = _source.Port; port <= Math.Max(_source.Port, _source.LastPort); port++)
            {
                sockets.Add(new Socket(address.AddressFamily, SocketType.Dgram, ProtocolType.Udp));
                isLocalAddress = Bind(sockets[^1], address, port);
            }

            EndPoint sender = new IPEndPoint(address, 0);
            for (var ready = new List<Socket>(); !closing.IsCancellationRequested; ready.Clear())
            {
                ready.AddRange(sockets);
                Socket.Select(ready, checkWrite: null, checkError: null, PollInterval);
                foreach (var socket in ready)
                {
                    var count = socket.ReceiveFrom(_buffer, ref sender);
                    if (isLocalAddress || ((IPEndPoint)sender).Address.Equals(address))
                        DeliverDatagram(decoder, count);
                }
            }
        }
        finally
        {
            sockets.ForEach(socket => socket.Dispose());
        }
    }

    /// <summary>
    /// Returns whether the address is this computer's. If not, it is the sender's, and the socket listens on every interface.
    /// </summary>
    private static bool Bind(Socket socket, IPAddress address, int port)
    {
        try
        {
            socket.Bind(new IPEndPoint(address, port));
            return true;
        }
        catch (SocketException error) when (error.SocketErrorCode == SocketError.AddressNotAvailable)
        {
            socket.Bind(
                new IPEndPoint(address.AddressFamily == AddressFamily.InterNetwork ? IPAddress.Any : IPAddress.IPv6Any, port)
            );
            return false;
        }
    }

    // A bad datagram is reported, and does not end the connection: the next may be good.
    private void DeliverDatagram(IPoseDecoder decoder, int count)
    {
        try
        {
            Deliver(decoder, count);
        }
        catch (InvalidDataException error)
        {
            _onFailure(DescribeUnreadable(error));
        }
    }

    private void Deliver(IPoseDecoder decoder, int count)
    {
        _poses.Clear();
        decoder.Read(_buffer.AsSpan(0, count), _poses);
        if (_poses.Count > 0)
            _onPoses(_poses);
    }
}
