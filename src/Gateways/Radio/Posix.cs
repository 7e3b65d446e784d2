using System.Runtime.InteropServices;
using Microsoft.Win32.SafeHandles;

namespace SwarmActors.Gateways.Radio;

/// <summary>The C library's calls on a terminal device, for Linux and macOS. None of them blocks.</summary>
public static partial class Posix
{
    public const int NotPermitted = 1;
    public const int NoSuchFile = 2;
    public const int Denied = 13;
    public const int Busy = 16;

    /// <summary>
    /// For reading and writing, without blocking, not as the controlling terminal, and not for child processes.
    /// </summary>
    public static int TerminalFlags =>
        OperatingSystem.IsMacOS() ? 0x2 | 0x4 | 0x20000 | 0x1000000 : 0x2 | 0x800 | 0x100 | 0x80000;

    /// <summary>Null if it cannot be opened; <see cref="Marshal.GetLastPInvokeError"/> then says why.</summary>
    public static SafeFileHandle? OpenTerminal(string path) =>
        Open(path, TerminalFlags) is var file and >= 0 ? new SafeFileHandle(file, ownsHandle: true) : null;

    /// <summary>Returns whether every byte was written.</summary>
    public static bool Write(SafeFileHandle file, byte[] bytes) => Write(file, bytes, bytes.Length) == bytes.Length;

    [LibraryImport("libc", EntryPoint = "write", SetLastError = true)]
    private static partial nint Write(SafeFileHandle file, ReadOnlySpan<byte> bytes, nint count);

    [LibraryImport("libc", EntryPoint = "open", SetLastError = true, StringMarshalling = StringMarshalling.Utf8)]
    private static partial int Open(string path, int flags);
}
