using System.Runtime.InteropServices;

namespace SwarmActors.Cli;

/// <summary>
/// Turns the first Ctrl-C, termination or hang-up into a request to stop. A second Ctrl-C ends the process at once.
/// </summary>
internal sealed partial class InterruptSignals : IDisposable
{
    // SIGXFSZ. Ignored, a file-size limit is an ordinary write error, which gets a message.
    private const PosixSignal FileTooLarge = (PosixSignal)25;

    // One key press can arrive twice: from the terminal, and again from a launcher that passes signals on.
    private static readonly TimeSpan SamePress = TimeSpan.FromSeconds(0.5);

    // Windows allows a process whose console is being closed 5 s.
    private static readonly TimeSpan ClosingTime = TimeSpan.FromSeconds(4.5);

    private readonly CancellationTokenSource _stop = new();
    private readonly TaskCompletionSource _finished = new();
    private readonly List<PosixSignalRegistration> _handlers;
    private long _firstAt;

    public InterruptSignals()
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

    public void Dispose()
    {
        _finished.TrySetResult();
        _handlers.ForEach(handler => handler.Dispose());
    }

    /// <summary>Asks the command to stop.</summary>
    /// <param name="endsOnReturn">Whether the process is ended when this returns. If so, it waits for the command to finish.</param>
    public static void RequestStop(CancellationTokenSource stop, Task finished, bool endsOnReturn)
    {
        stop.Cancel();
        if (endsOnReturn)
            finished.Wait(ClosingTime, CancellationToken.None);
    }

    /// <summary>The C library's <c>signal</c>. Number 2 is SIGINT, and handler 0 the default.</summary>
    [LibraryImport("libc", EntryPoint = "signal")]
    private static partial nint Signal(int number, nint handler);

    private void OnSignal(PosixSignalContext context)
    {
        Interlocked.CompareExchange(ref _firstAt, TimeProvider.System.GetTimestamp(), 0);
        context.Cancel = context.Signal != PosixSignal.SIGINT || TimeProvider.System.GetElapsedTime(_firstAt) < SamePress;

        // On Windows, the other two signals mean that the console is closing or the computer is shutting down.
        RequestStop(_stop, _finished.Task, endsOnReturn: OperatingSystem.IsWindows() && context.Signal != PosixSignal.SIGINT);
    }
}
