using System.Runtime.InteropServices;
using SwarmActors.Scenarios.Files;

namespace SwarmActors.Experiments.Markers;

/// <summary>A marker stream of Lab Streaming Layer, through its C library: one channel of text, at no regular rate.</summary>
internal sealed partial class LslOutlet : IDisposable
{
    private const string Library = "lsl";
    private const string PathVariable = "LSL_LIBRARY";
    private const int StringFormat = 3;

    // Hundreds of markers that are kept for a recorder which has fallen behind.
    private const int Buffered = 10;

    private readonly nint _outlet;

    static LslOutlet() =>
        NativeLibrary.SetDllImportResolver(typeof(LslOutlet).Assembly, (name, _, _) =>
            name == Library && Environment.GetEnvironmentVariable(PathVariable) is [_, ..] path ? NativeLibrary.Load(path) : 0
        );

    /// <exception cref="BadInputException">The library is not installed.</exception>
    public LslOutlet(string study)
    {
        try
        {
            // A recorder finds a stream with the same source again after a restart.
            var info = CreateInfo(
                "SwarmActors",
                "Markers",
                channels: 1,
                rate: 0,
                StringFormat,
                $"swarmactors {study} {Environment.MachineName}"
            );
            _outlet = CreateOutlet(info, chunk: 0, Buffered);
            DestroyInfo(info);
        }
        catch (Exception error) when (error is DllNotFoundException or BadImageFormatException or EntryPointNotFoundException)
        {
            throw new BadInputException(
                "markers.lsl",
                Environment.GetEnvironmentVariable(PathVariable) is [_, ..] path
                    ? $"{path} could not be loaded: {error.Message.Trim().Split('\n')[^1].Trim()}"
                    : $"the library liblsl could not be loaded. Install it, or set {PathVariable} to its file."
            );
        }

        if (_outlet == 0)
            throw new BadInputException("markers.lsl", "liblsl could not open its stream. Check the network, and lsl_api.cfg.");
    }

    /// <summary>Seconds, by the library's own clock.</summary>
    [LibraryImport(Library, EntryPoint = "lsl_local_clock")]
    public static partial double Now();

    public void Push(string text, double time) => _ = PushSample(_outlet, [text], time);

    public void Dispose() => DestroyOutlet(_outlet);

    [LibraryImport(Library, EntryPoint = "lsl_create_streaminfo", StringMarshalling = StringMarshalling.Utf8)]
    private static partial nint CreateInfo(string name, string type, int channels, double rate, int format, string source);

    [LibraryImport(Library, EntryPoint = "lsl_destroy_streaminfo")]
    private static partial void DestroyInfo(nint info);

    [LibraryImport(Library, EntryPoint = "lsl_create_outlet")]
    private static partial nint CreateOutlet(nint info, int chunk, int buffered);

    [LibraryImport(Library, EntryPoint = "lsl_destroy_outlet")]
    private static partial void DestroyOutlet(nint outlet);

    [LibraryImport(Library, EntryPoint = "lsl_push_sample_strt", StringMarshalling = StringMarshalling.Utf8)]
    private static partial int PushSample(nint outlet, string[] channels, double time);
}
