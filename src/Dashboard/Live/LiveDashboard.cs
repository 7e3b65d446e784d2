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
    private readonly Lock _lock = new();
    private readonly Dictionary<LiveViewer, int> _selectedCars = [];

    // A simulation's emergency stop. Once a lab is attached, the lab's own latch is used instead.
    private readonly EmergencyStopLatch _latch = new(ArmState.Armed);
    private volatile LiveSession? _session;
    private volatile HardwareInterface? _lab;
    private int _openPages;

    /// <summary>
    /// Raised when a page asks for a new run, with the name of a built-in scenario, or null to run the same one again.
    /// </summary>
    public event Action<string?>? NewRunRequested;

    /// <summary>Each node of the cluster, and whether it is a member.</summary>
    public Func<IEnumerable<(string Name, bool IsUp)>> Nodes { get; set; } = () => [];

    public bool IsHalted => _lab is null && !_latch.IsArmed;

    public ImmutableArray<int> Watched { get; private set; } = [];

    internal LiveSession? Session => _session;

    public bool IsPageOpen => Volatile.Read(ref _openPages) > 0;

    /// <summary>How often the emergency stop has been pressed, here or in the lab.</summary>
    internal int StopPresses => _latch.Presses + (_lab?.StopCount ?? 0);

    internal bool IsDisarmed => IsHalted || _lab?.IsArmed == false;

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
                lab.Disarm();
            _lab = lab;
        }
    }

    public ImmutableArray<Act> Take(int tick, Scenario scenario, Frame? newest) =>
        _session?.DequeueValidActs(tick, scenario, newest) ?? [];

    public void Show(Frame frame, TimeSpan latency) => _session?.OnTick(frame, latency);

    public void Stop()
    {
        lock (_lock)
        {
            if (_lab is null)
                _latch.Press();
            else
                _lab.Disarm();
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
            if (_lab is not null && _session is not { HasBegun: true, Ending: null })
                return "Before and after a trial, real cars are armed in the terminal.";

            if (_lab?.TryArm(pressesSeen - _latch.Presses) ?? _latch.TryRelease(pressesSeen))
                return null;

            return _lab?.Ros?.IsStopPressed == true
                ? "The emergency stop in ROS is still pressed. Release it first."
                : "The stop was pressed again. Arm once more if you mean it.";
        }
    }

    internal void RequestNewRun(string? builtIn) => NewRunRequested?.Invoke(builtIn);

    internal void Close(LiveViewer viewer)
    {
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

            Watched = [.. _selectedCars.Values.Distinct()];
        }
    }
}
