using System.Runtime.InteropServices;

namespace SwarmActors.Cli;

/// <summary>
/// Turns the first Ctrl-C, termination or hang-up into a request to stop. A second Ctrl-C ends the process at once.
/// </summary>
internal sealed partial class Interrupts : IDisposable
{
    // SIGXFSZ. Ignored, a file-size limit is an ordinary write error, which gets a message.
    private const PosixSignal FileTooLarge = (PosixSignal)25;

    // One key press can arrive twice: from the terminal, and again from a launcher that passes signals on.
    private static readonly TimeSpan SamePress = TimeSpan.FromSeconds(0.5);

    private readonly CancellationTokenSource _stop = new();
    private readonly List<PosixSignalRegistration> _handlers;
    private long _firstAt;

    public Interrupts()
    {
        // A job that a script puts in the background starts with Ctrl-C ignored, and .NET would leave it so. Cars must stop.
        if (!OperatingSystem.IsWindows())
            Signal(number: 2, handler: 0);

        _handlers =
        [
            .. new[] { PosixSignal.SIGINT, PosixSignal.SIGTERM, PosixSignal.SIGHUP }.Select(signal =>
                PosixSignalRegistration.Create(signal, OnSignal)
            ),
        ];
        if (!OperatingSystem.IsWindows())
            _handlers.Add(PosixSignalRegistration.Create(FileTooLarge, context => context.Cancel = true));
    }

    public CancellationToken Token => _stop.Token;

    public void Dispose() => _handlers.ForEach(handler => handler.Dispose());

    /// <summary>The C library's <c>signal</c>. Number 2 is SIGINT, and handler 0 the default.</summary>
    [LibraryImport("libc", EntryPoint = "signal")]
    private static partial nint Signal(int number, nint handler);

    private void OnSignal(PosixSignalContext context)
    {
        Interlocked.CompareExchange(ref _firstAt, TimeProvider.System.GetTimestamp(), 0);
        context.Cancel = context.Signal != PosixSignal.SIGINT || TimeProvider.System.GetElapsedTime(_firstAt) < SamePress;
        _stop.Cancel();
    }
}
