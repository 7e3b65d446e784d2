using System.Net.Sockets;
using SwarmActors.Core.Labs;
using SwarmActors.Gateways;
using SwarmActors.Gateways.Radio;

namespace SwarmActors.VirtualLab.Serving;

/// <summary>
/// The host's side of the virtual radio, at the lab file's radio.port: a symbolic link to a pseudo-terminal, or a TCP serial
/// bridge. It serves one client at a time.
/// </summary>
internal sealed class RadioPort : IDisposable
{
    private static readonly TimeSpan ReadTimeout = TimeSpan.FromMilliseconds(1);

    private readonly string _path;
    private readonly Socket? _listener;
    private readonly byte[] _buffer = new byte[4096];
    private ISerialLine? _line;

    public RadioPort(RadioSpec radio)
    {
        _path = radio.Port;
        if (radio.TcpPort is { } port)
        {
            _listener = LoopbackListener.Listen(radio.Port, port, "radio.port");
            return;
        }

        // Only a link that an earlier virtual lab left behind is replaced.
        var isFree = new FileInfo(_path).LinkTarget is { } target
            ? target.StartsWith("/dev/pts/", StringComparison.Ordinal) || target.StartsWith("/dev/ttys", StringComparison.Ordinal)
            : !Path.Exists(_path);
        if (OperatingSystem.IsWindows() || !isFree || Path.GetFullPath(_path).StartsWith("/dev/", StringComparison.Ordinal))
        {
            throw new DeviceException(
                $"a virtual radio cannot be put at {_path}. Set radio.port to tcp://127.0.0.1:PORT, or to a new path such as ./radio."
            );
        }
        _line = CreateLinkedPty();
    }

    /// <summary>Waits a millisecond for the host's bytes.</summary>
    public ReadOnlySpan<byte> Read()
    {
        if (_listener?.Poll(_line is null ? ReadTimeout : TimeSpan.Zero, SelectMode.SelectRead) == true)
            Replace(new TcpSerialLine(_listener.Accept(), ReadTimeout));
        return _buffer.AsSpan(0, WithLine(line => line.Read(_buffer)));
    }

    public void Write(byte[] bytes) =>
        WithLine(line =>
        {
            line.Write(bytes);
            return bytes.Length;
        });

    public void Dispose()
    {
        _line?.Dispose();
        _listener?.Dispose();
        if (_listener is null)
            File.Delete(_path);
    }

    private int WithLine(Func<ISerialLine, int> use)
    {
        try
        {
            return _line is null ? 0 : use(_line);
        }
        catch (IOException)
        {
            // A client that was killed leaves its pseudo-terminal locked, so the next client gets a new one.
            Replace(_listener is null ? CreateLinkedPty() : null);
            return 0;
        }
    }

    private void Replace(ISerialLine? line)
    {
        _line?.Dispose();
        _line = line;
    }

    private Pty CreateLinkedPty()
    {
        var pty = new Pty(ReadTimeout);
        File.Delete(_path);
        File.CreateSymbolicLink(_path, pty.Device);
        return pty;
    }
}
