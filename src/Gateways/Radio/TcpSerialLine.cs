using System.Net.Sockets;
using SwarmActors.Core.Labs;

namespace SwarmActors.Gateways.Radio;

/// <summary>A serial line behind a TCP bridge, such as ser2net in raw mode.</summary>
public sealed class TcpSerialLine : ISerialLine
{
    private readonly Socket _socket;
    private readonly TimeSpan _readTimeout;
    private FileStream? _lock;

    /// <param name="readTimeout">How long a read waits.</param>
    public TcpSerialLine(Socket socket, TimeSpan readTimeout)
    {
        _socket = socket;
        _readTimeout = readTimeout;
        socket.NoDelay = true;
        socket.SendTimeout = 1;

        // Closing throws away what has not been sent. Old commands must not turn up later.
        socket.LingerState = new LingerOption(enable: true, seconds: 0);
    }

    /// <exception cref="DeviceException">With the cause and the remedy.</exception>
    public static TcpSerialLine Open(RadioSpec radio, int port, TimeSpan readTimeout, CancellationToken cancel)
    {
        var held = Lock(radio);
        try
        {
            var line = new TcpSerialLine(ReconnectLoop.Connect(radio.Port, port, cancel), readTimeout);
            (line._lock, held) = (held, null);
            return line;
        }
        catch (SocketException error)
        {
            throw new DeviceException(
                $"the radio at {radio.Place} cannot be reached: {error.Message.ToLowerInvariant().TrimEnd('.')}. Check radio.port, and that the bridge or the virtual lab is running."
            );
        }
        finally
        {
            held?.Dispose();
        }
    }

    public int Read(byte[] buffer) =>
        !_socket.Poll(_readTimeout, SelectMode.SelectRead) ? 0
        : _socket.Receive(buffer, SocketFlags.None, out _) is var count and > 0 ? count
        : throw new IOException("the connection was closed");

    public void Write(byte[] bytes)
    {
        if (_socket.Send(bytes, SocketFlags.None, out var error) < bytes.Length)
            throw new IOException(error.ToString());
    }

    public void Dispose()
    {
        _socket.Dispose();
        _lock?.Dispose();
    }

    // A bridge may give its port to the newest connection, so this user's programs on this computer exclude each other by a file.
    private static FileStream Lock(RadioSpec radio)
    {
        var name = Uri.EscapeDataString($"swarm-{Environment.UserName}-{radio.Place}.lock");
        try
        {
            return new FileStream(
                Path.Combine(Path.GetTempPath(), name),
                FileMode.OpenOrCreate,
                FileAccess.ReadWrite,
                FileShare.None,
                bufferSize: 0,
                FileOptions.DeleteOnClose
            );
        }
        catch (IOException error) when (error is not DirectoryNotFoundException)
        {
            throw new DeviceException($"the radio at {radio.Place} is in use. End the other swarm that has it.");
        }
    }
}
