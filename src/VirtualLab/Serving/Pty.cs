using System.Runtime.InteropServices;
using Microsoft.Win32.SafeHandles;
using SwarmActors.Gateways;
using SwarmActors.Gateways.Radio;

namespace SwarmActors.VirtualLab.Serving;

/// <summary>
/// The master side of a pseudo-terminal, whose slave device any program can open as a serial port. It serves one client only.
/// </summary>
public sealed partial class Pty : ISerialLine
{
    private const short Readable = 1;

    private readonly SafeFileHandle _master;
    private readonly TimeSpan _readTimeout;

    /// <param name="readTimeout">How long a read waits.</param>
    public Pty(TimeSpan readTimeout)
    {
        _master = Posix.OpenTerminal("/dev/ptmx")
            ?? throw new DeviceException("this system has no pseudo-terminals. Set radio.port to tcp://127.0.0.1:PORT.");
        _ = Grant(_master) + Unlock(_master);
        var name = new byte[128];
        _ = NameOf(_master, name, name.Length);
        Device = System.Text.Encoding.UTF8.GetString(name).TrimEnd('\0');
        _readTimeout = readTimeout;
    }

    /// <summary>The slave device's path.</summary>
    public string Device { get; }

    /// <summary>Also true once the slave device has been closed.</summary>
    public bool HasBytes(TimeSpan within)
    {
        var pollFd = new PollFd((int)_master.DangerousGetHandle(), Readable, 0);
        return Poll(ref pollFd, 1, (int)within.TotalMilliseconds) > 0;
    }

    public int Read(byte[] buffer)
    {
        if (!HasBytes(_readTimeout))
            return 0;
        return (int)Read(_master, buffer, buffer.Length) is var count and > 0
            ? count
            : throw new IOException("the port was closed");
    }

    // As with a real radio, what the host does not read in time is lost.
    public void Write(byte[] bytes) => Posix.Write(_master, bytes);

    public void Dispose() => _master.Dispose();

    [LibraryImport("libc", EntryPoint = "grantpt")]
    private static partial int Grant(SafeFileHandle master);

    [LibraryImport("libc", EntryPoint = "unlockpt")]
    private static partial int Unlock(SafeFileHandle master);

    [LibraryImport("libc", EntryPoint = "ptsname_r")]
    private static partial int NameOf(SafeFileHandle master, Span<byte> name, nint size);

    [LibraryImport("libc", EntryPoint = "read")]
    private static partial nint Read(SafeFileHandle file, Span<byte> bytes, nint count);

    [LibraryImport("libc", EntryPoint = "poll")]
    private static partial int Poll(ref PollFd pollFds, nuint count, int milliseconds);

    private record struct PollFd(int File, short Events, short ReturnedEvents);
}
