using System.Runtime.InteropServices;
using System.Runtime.Versioning;
using Microsoft.Win32.SafeHandles;

namespace SwarmActors.Cli.Labs;

/// <summary>
/// Keeps a Windows console's QuickEdit off until it is disposed. With it on, a click selects text, and the console then
/// swallows Esc, Enter and Ctrl-C.
/// </summary>
internal sealed partial class QuickEditDisabler : IDisposable
{
    // ENABLE_QUICK_EDIT_MODE, and ENABLE_EXTENDED_FLAGS, without which a change to it is ignored.
    private const uint QuickEditMode = 0x40;
    private const uint ExtendedFlags = 0x80;

    private readonly uint _before;
    private readonly Action<uint> _setMode;

    public QuickEditDisabler(uint mode, Action<uint> setMode)
    {
        _before = mode;
        _setMode = setMode;
        setMode((mode & ~QuickEditMode) | ExtendedFlags);
    }

    /// <summary>Null if this process has no Windows console.</summary>
    public static QuickEditDisabler? SwitchOff() => OperatingSystem.IsWindows() ? OfThisConsole() : null;

    public void Dispose() => _setMode(_before | ExtendedFlags);

    [SupportedOSPlatform("windows")]
    private static QuickEditDisabler? OfThisConsole()
    {
        using var console = OpenConsole();
        return GetConsoleMode(console, out var mode) ? new QuickEditDisabler(mode, SetMode) : null;

        static void SetMode(uint mode)
        {
            using var console = OpenConsole();
            SetConsoleMode(console, mode);
        }
    }

    // By name, since standard input may be redirected. It is opened to read and write, shared, and only if it exists.
    private static SafeFileHandle OpenConsole() =>
        CreateFile("CONIN$", access: 0xC000_0000, share: 3, security: 0, disposition: 3, flags: 0, template: 0);

    [LibraryImport("kernel32.dll", EntryPoint = "CreateFileW", StringMarshalling = StringMarshalling.Utf16)]
    private static partial SafeFileHandle CreateFile(
        string name,
        uint access,
        uint share,
        nint security,
        uint disposition,
        uint flags,
        nint template
    );

    [LibraryImport("kernel32.dll")]
    [return: MarshalAs(UnmanagedType.Bool)]
    private static partial bool GetConsoleMode(SafeFileHandle console, out uint mode);

    [LibraryImport("kernel32.dll")]
    [return: MarshalAs(UnmanagedType.Bool)]
    private static partial bool SetConsoleMode(SafeFileHandle console, uint mode);
}
