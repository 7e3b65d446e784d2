using SwarmActors.Core.Acts;
using SwarmActors.Core.Runs;
using SwarmActors.Core.Setup;
using SwarmActors.Core.Viewing;
using SwarmActors.Gateways;
using SwarmActors.Gateways.Labs;
using SwarmActors.Supervisors.Runs;

namespace SwarmActors.Dashboard.Live;

/// <summary>The dashboard of one command, which may see several runs. The emergency stop is its own, so it stays latched across them.</summary>
public sealed class LiveDashboard(TimeProvider time) : IStudio, IOperatorConsole
{
    private readonly Lock _gate = new();
    private readonly Dictionary<LiveViewer, int> _watched = [];

    // The stop of a simulation. Once a lab is attached, its own latch counts instead.
    private readonly EmergencyStopLatch _latch = new(ArmState.Armed);
    private volatile LiveSession? _session;
    private volatile HardwareInterface? _lab;
    private int _pages;

    /// <summary>The page asks for another run: of the built-in with this name, or with null of the same scenario.</summary>
    public event Action<string?>? Replaced;

    /// <summary>Each node of the cluster, and whether it is a member.</summary>
    public Func<IEnumerable<(string Name, bool IsUp)>> Nodes { get; set; } = () => [];

    public bool IsHalted => _lab is null && !_latch.IsArmed;

    public ImmutableArray<int> Watched { get; private set; } = [];

    internal LiveSession? Session => _session;

    public bool IsPageOpen => Volatile.Read(ref _pages) > 0;

    /// <summary>How often it has been pressed, here or in the lab.</summary>
    internal int Stops => _latch.Presses + (_lab?.Stops ?? 0);

    internal bool IsDisarmed => IsHalted || _lab?.IsArmed == false;

    public IViewer Admit()
    {
        Interlocked.Increment(ref _pages);
        return new LiveViewer(this, time);
    }

    public LiveSession Open(Scenario scenario, DashboardPermissions permissions) =>
        _session = new LiveSession(scenario, permissions);

    /// <summary>From now on the stop is the lab's own, which is on the radio before the call that presses it returns.</summary>
    public void Attach(HardwareInterface lab)
    {
        lock (_gate)
        {
            if (IsHalted)
                lab.Disarm();
            _lab = lab;
        }
    }

    public ImmutableArray<Act> Take(int tick, Scenario scenario, Frame? newest) => _session?.Take(tick, scenario, newest) ?? [];

    public void Show(Frame frame, TimeSpan latency) => _session?.Show(frame, latency);

    public void Stop()
    {
        lock (_gate)
        {
            if (_lab is null)
                _latch.Press();
            else
                _lab.Disarm();
        }
    }

    /// <summary>Gives why not, if the cars stay stopped.</summary>
    /// <param name="stops">How many the page knew of. One that was pressed since then stands.</param>
    internal string? Arm(int stops)
    {
        lock (_gate)
        {
            if (_lab is not null && _session is not { HasBegun: true, Ending: null })
                return "Before and after a trial, real cars are armed in the terminal.";

            if (_lab?.TryArm(stops - _latch.Presses) ?? _latch.TryRelease(stops))
                return null;

            return _lab?.Ros?.IsStopPressed == true
                ? "The emergency stop in ROS is still pressed. Release it first."
                : "The stop was pressed again. Arm once more if you mean it.";
        }
    }

    internal void Replace(string? builtIn) => Replaced?.Invoke(builtIn);

    internal void Close(LiveViewer viewer)
    {
        Interlocked.Decrement(ref _pages);
        Watch(viewer, car: null);
    }

    internal void Watch(LiveViewer viewer, int? car)
    {
        lock (_gate)
        {
            _watched.Remove(viewer);
            if (car is { } id)
                _watched[viewer] = id;

            Watched = [.. _watched.Values.Distinct()];
        }
    }
}
