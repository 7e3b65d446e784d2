using System.Net;
using System.Net.Sockets;

namespace SwarmActors.Gateways;

/// <summary>
/// A thread that keeps a device open. Each time the connection fails it notes why, waits a little, and tries again.
/// </summary>
public sealed class ReconnectLoop : IDisposable
{
    private static readonly TimeSpan RetryDelay = TimeSpan.FromMilliseconds(200);
    private static readonly TimeSpan ConnectTimeout = TimeSpan.FromSeconds(2);

    private readonly CancellationTokenSource _closing = new();
    private readonly Thread _thread;

    /// <param name="session">Connects, and works until it is cancelled or throws.</param>
    /// <param name="onFailure">Called with the cause and its remedy.</param>
    public ReconnectLoop(string name, Action<CancellationToken> session, Action<string> onFailure)
    {
        var closing = _closing.Token;
        _thread = new Thread(() =>
        {
            do
            {
                try
                {
                    session(closing);
                }
                catch (Exception error)
                {
                    // The thread must survive any exception, because it is what reconnects when the device returns.
                    onFailure(error is DeviceException ? error.Message : $"the {name} failed: {error.Message}");
                }
            } while (!closing.WaitHandle.WaitOne(RetryDelay));
        })
        {
            IsBackground = true,
            Name = name,
            Priority = ThreadPriority.Highest,
        };
        _thread.Start();
    }

    /// <exception cref="SocketException">Nothing accepted the connection in time.</exception>
    public static Socket Connect(string host, int port, CancellationToken cancel)
    {
        var socket = new Socket(SocketType.Stream, ProtocolType.Tcp) { NoDelay = true };
        try
        {
            // Connecting synchronously keeps reads on the caller's thread. Closing the socket is what cuts the wait short.
            using var timeout = CancellationTokenSource.CreateLinkedTokenSource(cancel);
            using (timeout.Token.Register(socket.Dispose))
            {
                timeout.CancelAfter(ConnectTimeout);
                socket.Connect(AddressOf(host), port);
            }

            return socket;
        }
        catch (Exception error) when (error is SocketException or ObjectDisposedException)
        {
            socket.Dispose();
            throw error
                is SocketException { SocketErrorCode: not (SocketError.OperationAborted or SocketError.Interrupted) } failure
                ? failure
                : new SocketException((int)SocketError.TimedOut);
        }
    }

    /// <summary>A host's address, IPv4 if it has one: that is all that trackers and serial bridges listen on.</summary>
    public static IPAddress AddressOf(string host) =>
        IPAddress.TryParse(host, out var address)
            ? address
            : Dns.GetHostAddresses(host).MinBy(found => found.AddressFamily)
                ?? throw new SocketException((int)SocketError.HostNotFound);

    public void Dispose()
    {
        _closing.Cancel();
        _thread.Join(ConnectTimeout);
    }
}

/// <summary>A device cannot be used. The message gives the cause and the remedy.</summary>
public sealed class DeviceException(string message) : IOException(message);
