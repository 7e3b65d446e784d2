using System.Runtime.InteropServices;
using System.Runtime.Versioning;
using SwarmActors.Gateways.Labs;

namespace SwarmActors.Cli.Labs;

/// <summary>
/// Makes Ctrl-Z an emergency stop, from the start of a command, and keeps it from suspending the process. A process that was
/// frozen some other way must not drive off when it is woken, so that is a stop too, once the cars have been armed or stopped.
/// </summary>
internal sealed class SuspendStop : IDisposable
{
    private readonly Lock _gate = new();
    private readonly PosixSignalRegistration[] _signals;
    private HardwareInterface? _lab;
    private bool _wasPressed;

    public SuspendStop() =>
        _signals = OperatingSystem.IsWindows()
            ? []
            :
            [
                PosixSignalRegistration.Create(PosixSignal.SIGTSTP, OnSignal),
                PosixSignalRegistration.Create(PosixSignal.SIGCONT, OnSignal),
            ];

    /// <summary>A Ctrl-Z from before the lab was open counts as a stop in it.</summary>
    public void Attach(HardwareInterface lab)
    {
        lock (_gate)
        {
            _lab = lab;
            if (_wasPressed)
                lab.Disarm();
        }
    }

    public void Dispose() => Array.ForEach(_signals, signal => signal.Dispose());

    [UnsupportedOSPlatform("windows")]
    private void OnSignal(PosixSignalContext signal)
    {
        var isCtrlZ = signal.Signal == PosixSignal.SIGTSTP;
        signal.Cancel = isCtrlZ;
        lock (_gate)
        {
            _wasPressed |= isCtrlZ;
            if (isCtrlZ || _lab is { IsArmed: true } or { Stops: > 0 })
                _lab?.Disarm();
        }
    }
}
