using SwarmActors.Core.Acts;
using SwarmActors.Core.Runs;
using SwarmActors.Core.Setup;
using SwarmActors.Core.Viewing;
using SwarmActors.Gateways;
using SwarmActors.Gateways.Labs;
using SwarmActors.Supervisors.Runs;

namespace SwarmActors.Dashboard.Live;

/// <summary>
/// The live dashboard of one command, which may show several runs in turn. It owns a simulation's emergency stop, so that stays
/// latched from one run to the next.
/// </summary>
public sealed class LiveDashboard(TimeProvider time) : IStudio, IOperatorConsole
{
    // A page that is being reloaded reconnects within this time.
    private static readonly TimeSpan ReloadTime = TimeSpan.FromSeconds(3);

    private readonly Lock _lock = new();
    private readonly Dictionary<LiveViewer, int> _selectedCars = [];

    // A simulation's emergency stop. Once a lab is attached, the lab's own latch is used instead.
    private readonly EmergencyStopLatch _latch = new(ArmState.Armed);
    private volatile LiveSession? _session;
    private volatile HardwareInterface? _hardware;
    private ImmutableArray<int> _watched = [];
    private int _openPages;
    private long _lastClosedAt;

    /// <summary>Raised when a page asks for a new run: of the editor's draft, or else of the same scenario.</summary>
    public event Action? NewRunRequested;

    /// <summary>Raised when a page asks for the run to end.</summary>
    public event Action? EndRequested;

    public SetUpEditor Editor { get; } = new();

    /// <summary>Null for a simulation.</summary>
    public LiveLab? Lab { get; init; }

    /// <summary>Null unless the trials are those of a study.</summary>
    public IStudyControl? Study { get; set; }

    /// <summary>Each node of the cluster, and whether it is a member.</summary>
    public Func<IEnumerable<(string Name, bool IsUp)>> Nodes { get; set; } = () => [];

    public bool IsHalted => _hardware is null && !_latch.IsArmed;

    public ImmutableArray<int> Watched => IsPageOpen && _session is { AlwaysWatched: [_, ..] all } ? all : _watched;

    internal LiveSession? Session => _session;

    public bool IsPageOpen => Volatile.Read(ref _openPages) > 0;

    /// <summary>Whether a page is open, or has only just closed and may be reloading.</summary>
    public bool IsInUse =>
        IsPageOpen || (Volatile.Read(ref _lastClosedAt) is not 0 and var at && time.GetElapsedTime(at) < ReloadTime);

    /// <summary>Where a person pressed the emergency stop that is latched now.</summary>
    internal StopSource StoppedBy => _hardware?.StoppedBy ?? _latch.PressedBy;

    /// <summary>How often the emergency stop has been pressed, here or in the lab.</summary>
    internal int StopPresses => _latch.Presses + (_hardware?.StopCount ?? 0);

    internal bool IsDisarmed => IsHalted || _hardware?.IsArmed == false;

    public IViewer Admit()
    {
        Interlocked.Increment(ref _openPages);
        return new LiveViewer(this, time);
    }

    public LiveSession Open(Scenario scenario, DashboardPermissions permissions) =>
        _session = new LiveSession(scenario, permissions);

    /// <summary>Hands the emergency stop over to the lab, which transmits a stop before <see cref="Stop"/> returns.</summary>
    public void Attach(HardwareInterface lab)
    {
        lock (_lock)
        {
            if (IsHalted)
                lab.Stop(StopSource.Dashboard);
            _hardware = lab;
        }
    }

    public ImmutableArray<Act> Take(int tick, Scenario scenario, Frame? newest) =>
        _session?.DequeueValidActs(tick, scenario, newest) ?? [];

    public void Show(Frame frame, TimeSpan latency) => _session?.OnTick(frame, latency);

    public void Stop()
    {
        lock (_lock)
        {
            if (_hardware is null)
                _latch.Press(StopSource.Dashboard);
            else
                _hardware.Stop(StopSource.Dashboard);
        }
    }

    /// <summary>Releases the emergency stop. Returns null, or the reason why the cars stay stopped.</summary>
    /// <param name="pressesSeen">
    /// The number of presses that the page had seen. If there has been another since, the stop stays latched.
    /// </param>
    internal string? Arm(int pressesSeen)
    {
        lock (_lock)
        {
            if ((_hardware is not null || Lab is not null) && _session?.IsRunning != true)
            {
                if ((Lab is null ? "No trial is under way." : Lab.ArmingRefusal) is { } refusal)
                    return refusal;
            }

            if (_hardware?.TryArm(pressesSeen - _latch.Presses) ?? _latch.TryRelease(pressesSeen))
                return null;

            return _hardware?.Ros?.IsStopPressed == true
                ? "The emergency stop in ROS is still pressed. Release it first."
                : "The stop was pressed again. Arm once more if you mean it.";
        }
    }

    internal void RequestNewRun()
    {
        _session?.IsEndRequested = true;
        NewRunRequested?.Invoke();
    }

    internal void RequestEnd()
    {
        _session?.IsEndRequested = true;
        EndRequested?.Invoke();
    }

    /// <summary>Begins a lab's next trial with its checks. Returns false if the last one is not over.</summary>
    internal bool TryRequestNextTrial()
    {
        lock (_lock)
        {
            if (Lab is not { Phase: LabPhase.Finished or LabPhase.Failed })
                return false;
            Lab.Phase = LabPhase.Checking;
        }

        NewRunRequested?.Invoke();
        return true;
    }

    internal void Close(LiveViewer viewer)
    {
        Volatile.Write(ref _lastClosedAt, time.GetTimestamp());
        Interlocked.Decrement(ref _openPages);
        SelectCar(viewer, car: null);
    }

    internal void SelectCar(LiveViewer viewer, int? car)
    {
        lock (_lock)
        {
            _selectedCars.Remove(viewer);
            if (car is { } id)
                _selectedCars[viewer] = id;

            _watched = [.. _selectedCars.Values.Distinct()];
        }
    }
}
