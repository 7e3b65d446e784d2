using System.Runtime.InteropServices;

namespace SwarmActors.Cli;

/// <summary>
/// Turns the first Ctrl-C, termination or hang-up into a request to stop. A second Ctrl-C ends the process at once.
/// </summary>
internal sealed partial class InterruptSignals : IDisposable
{
    // SIGXFSZ. When it is ignored, exceeding a file-size limit is an ordinary write error, which gets a message.
    private const PosixSignal FileTooLarge = (PosixSignal)25;

    // One key press can arrive twice: from the terminal, and again from a launcher that passes signals on.
    private static readonly TimeSpan DuplicateSignalWindow = TimeSpan.FromSeconds(0.5);

    // When its console is closed, Windows gives a process 5 s to end.
    private static readonly TimeSpan ConsoleCloseTimeout = TimeSpan.FromSeconds(4.5);

    // Never disposed: the runtime delivers a signal on another thread, which may be after the command has ended.
    private static PosixSignalRegistration? _fileTooLargeHandler;

    private readonly CancellationTokenSource _stop = new();
    private readonly TaskCompletionSource _finished = new();
    private readonly List<PosixSignalRegistration> _handlers;
    private long _firstSignalAt;

    public InterruptSignals()
    {
        // A script's background job starts with SIGINT ignored, and .NET would leave it so. Restore the default, so that Ctrl-C
        // stops the cars.
        if (!OperatingSystem.IsWindows())
            Signal(number: 2, handler: 0);

        _handlers =
        [
            .. new[] { PosixSignal.SIGINT, PosixSignal.SIGTERM, PosixSignal.SIGHUP }.Select(signal =>
                PosixSignalRegistration.Create(signal, OnSignal)
            ),
        ];
        if (!OperatingSystem.IsWindows())
            _fileTooLargeHandler ??= PosixSignalRegistration.Create(FileTooLarge, context => context.Cancel = true);
    }

    public CancellationToken Token => _stop.Token;

    public void Dispose()
    {
        _finished.TrySetResult();
        _handlers.ForEach(handler => handler.Dispose());
    }

    /// <summary>Asks the command to stop.</summary>
    /// <param name="endsOnReturn">
    /// Whether the process is ended when this returns. If so, it waits for the command to finish.
    /// </param>
    public static void RequestStop(CancellationTokenSource stop, Task finished, bool endsOnReturn)
    {
        stop.Cancel();
        if (endsOnReturn)
            finished.Wait(ConsoleCloseTimeout, CancellationToken.None);
    }

    /// <summary>The C library's <c>signal</c>. Number 2 is SIGINT, and handler 0 the default.</summary>
    [LibraryImport("libc", EntryPoint = "signal")]
    private static partial nint Signal(int number, nint handler);

    private void OnSignal(PosixSignalContext context)
    {
        Interlocked.CompareExchange(ref _firstSignalAt, TimeProvider.System.GetTimestamp(), 0);
        context.Cancel =
            context.Signal != PosixSignal.SIGINT || TimeProvider.System.GetElapsedTime(_firstSignalAt) < DuplicateSignalWindow;

        // On Windows, the other two signals mean that the console is closing or the computer is shutting down.
        RequestStop(_stop, _finished.Task, endsOnReturn: OperatingSystem.IsWindows() && context.Signal != PosixSignal.SIGINT);
    }
}
