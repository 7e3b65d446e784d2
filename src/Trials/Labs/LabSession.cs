using System.Diagnostics.CodeAnalysis;
using SwarmActors.Core.Behaviours;
using SwarmActors.Core.Labs;
using SwarmActors.Core.Setup;
using SwarmActors.Dashboard.Live;
using SwarmActors.Gateways.Labs;
using SwarmActors.Scenarios.Files;
using SwarmActors.Scenarios.Labs;
using SwarmActors.Supervisors.Clocks;
using SwarmActors.Supervisors.Runs;
using SwarmActors.Trials.Operators;

namespace SwarmActors.Trials.Labs;

/// <summary>A lab with its devices open: its checks, arming and run options. Disposing of it stops the cars.</summary>
internal sealed class LabSession : IDisposable
{
    // Devices get this long to connect and answer before a fault is reported. Querying the mode of a radio takes most of it.
    private static readonly TimeSpan ConnectTimeout = TimeSpan.FromSeconds(5);
    private static readonly TimeSpan PollInterval = TimeSpan.FromSeconds(0.1);

    private readonly IOperatorUi _ui;
    private readonly HashSet<string> _warnedOf = [];
    private readonly IEmergencyStopControl _stopControl;
    private readonly LiveDashboard? _dashboard;
    private DeviceConnections _devices;
    private LabMonitor? _monitor;
    private TrackerSampler _sampler = new();
    private AvailableStops? _announced;

    /// <param name="hasArmFlag">
    /// Whether <c>--arm</c> was given. The stop control then listens from the start, so that it can overrule the flag.
    /// </param>
    /// <param name="dashboard">It is given the emergency stop, and is kept told of the lab's state.</param>
    public LabSession(LabRun run, IOperatorUi ui, bool hasArmFlag, LiveDashboard? dashboard = null)
    {
        _stopControl = ui.CreateStopControl();
        WallClock.RequestFineTimer();
        Run = run;
        _ui = ui;
        HasArmFlag = hasArmFlag;
        _dashboard = dashboard;
        Connect();
        if (hasArmFlag)
            ListenForStop();
    }

    public LabRun Run { get; private set; }

    public HardwareInterface HardwareInterface => _devices.HardwareInterface;

    /// <summary>Whether <c>--arm</c> was given. It holds only for the first trial.</summary>
    public bool HasArmFlag { get; private set; }

    /// <summary>Whether a page is open, or a person at the terminal may yet open one. A script's run does not wait for a page.</summary>
    public bool HasPage => _dashboard is not null && (_dashboard.IsInUse || _ui.IsAttended);

    /// <summary>Whether the operator's own control can still answer a prompt.</summary>
    public bool CanBeAsked => _stopControl.Description is not null;

    /// <summary>Whether the cars are armed and <c>--arm</c> was given, so that they may move without a prompt.</summary>
    public bool IsArmedByFlag => HasArmFlag && HardwareInterface.IsArmed;

    /// <summary>
    /// Arms the cars if <c>--arm</c> was given and no stop has ever been pressed. Returns <see cref="IsArmedByFlag"/>.
    /// </summary>
    public bool TryArmByFlag() => HasArmFlag && (HardwareInterface.TryArm(stops: 0) || HardwareInterface.IsArmed);

    /// <summary>Goes on with other subjects, offsets or calibrations for the same cars.</summary>
    public void Remap(LabRun run)
    {
        Run = run;
        HardwareInterface.Remap(run.Lab.Cars.Select(car => car.Body));
    }

    /// <summary>Goes on with another scenario. The devices stay open unless it has other real bodies. Call it between trials.</summary>
    public void SwitchTo(LabRun run)
    {
        Run = run;
        if (HardwareInterface.TrySwitchTo(run))
            return;

        _monitor?.Dispose();
        _devices.Dispose();
        _sampler = new TrackerSampler();
        Connect();
    }

    public void ListenForStop() => _stopControl.Listen();

    /// <summary>Asks the operator to arm the cars, and returns whether they agreed.</summary>
    /// <param name="purpose">What will happen if they do.</param>
    public Task<bool> AskToArmAsync(string purpose, CancellationToken stop)
    {
        if (_stopControl.IsInteractive)
            AnnounceStops();
        return _stopControl.AskToArmAsync(purpose, stop);
    }

    /// <summary>Lists the emergency stops that would work, if the list has changed since it was last shown.</summary>
    private void AnnounceStops()
    {
        var stops = new AvailableStops(_stopControl.Description, _dashboard?.IsPageOpen == true, Run.Lab.Ros?.Stop?.Name);
        if (Run.Lab.Cars.IsEmpty || stops == _announced)
            return;
        _announced = stops;
        _ui.ShowMessage($"{stops}");
        if (stops.Warning is { } warning)
            _ui.Warn("swarm", warning);
    }

    /// <summary>
    /// Samples the devices for a second and checks them. While there is a fault it retries, until the connection time-out.
    /// </summary>
    /// <param name="knowsVehicles">Whether the scenario says what kind each car must be.</param>
    /// <param name="clearance">The free space that each car must have around it, in metres; null to skip that check.</param>
    public async Task<LabInspection> InspectAsync(bool knowsVehicles, double? clearance, CancellationToken stop)
    {
        HardwareInterface.PosesReceived += Add;
        try
        {
            var deadline = HardwareInterface.Now + ConnectTimeout.TotalSeconds + Run.Lab.Cars.Length * RadioBudget.AskEvery;
            await Task.Delay(TimeSpan.FromSeconds(TrackerSampler.Seconds), stop);
            for (; ; await Task.Delay(PollInterval, stop))
            {
                if (
                    Inspect(knowsVehicles, clearance) is var inspection
                    && (!inspection.Faults.Any() || HardwareInterface.Now > deadline)
                )
                {
                    return inspection;
                }
            }
        }
        finally
        {
            HardwareInterface.PosesReceived -= Add;
        }

        void Add(IReadOnlyList<Core.Tracking.RawPose> poses) => _sampler.Add(poses, HardwareInterface.Now);
    }

    /// <summary>Lists the emergency stops, and returns the options with the lab's devices and clock added.</summary>
    /// <param name="display">Where the stop control's messages are shown.</param>
    public RunOptions PrepareToDrive(Scenario scenario, RunOptions options, bool isTrial, IProgressDisplay? display = null)
    {
        AnnounceStops();
        _stopControl.ShowMessagesOn(display);
        return WithDevices(scenario, options, isTrial);
    }

    /// <summary>
    /// Runs a few ticks on the real devices with every car braked, and records them in a temporary file, so that the JIT compiles
    /// this code. Otherwise the first drive would lose ticks to the compiler, and be delayed while the journal starts.
    /// </summary>
    public async Task WarmUpAsync(Scenario scenario, BehaviourCatalogue behaviours)
    {
        scenario = scenario with { Faults = [] };
        var options = WithDevices(scenario, new RunOptions { Behaviours = behaviours }, isTrial: false);
        DirectoryInfo? folder = null;
        try
        {
            folder = Directory.CreateTempSubdirectory("swarm-");
            await new DriveRecorder(folder.FullName).RunAsync(scenario, options, stop: new CancellationToken(canceled: true));
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException or BadInputException)
        {
            // Without a temporary folder, the first drive is only slower to start.
        }
        finally
        {
            folder?.Delete(recursive: true);
        }
    }

    /// <summary>Disarms any real cars, and leaves the devices open for the next trial.</summary>
    public void EndTrial()
    {
        HasArmFlag = false;
        _stopControl.ShowMessagesOn(null);
        if (!Run.Lab.Cars.IsEmpty)
            HardwareInterface.Disarm();
    }

    public void Dispose()
    {
        _monitor?.Dispose();
        _devices.Dispose();
        _stopControl.Dispose();
    }

    // New devices begin disarmed.
    [MemberNotNull(nameof(_devices))]
    private void Connect()
    {
        _devices = new DeviceConnections(Run, TimeProvider.System);
        _stopControl.Attach(HardwareInterface);
        _dashboard?.Attach(HardwareInterface);
        _monitor = _dashboard?.Lab is { } view ? new LabMonitor(HardwareInterface, view, () => HasPage) : null;
    }

    private RunOptions WithDevices(Scenario scenario, RunOptions options, bool isTrial) =>
        options with
        {
            Clock = new TrackerClock(HardwareInterface),
            Hardware = HardwareInterface.For(scenario, isTrial),
        };

    private LabInspection Inspect(bool knowsVehicles, double? clearance)
    {
        var inspection = LabInspection.Of(Run, HardwareInterface, _sampler.At(HardwareInterface.Now), knowsVehicles, clearance);
        foreach (var unnamed in inspection.Warnings.Where(finding => _warnedOf.Add(finding.Topic)))
            _ui.Warn("tracker", unnamed.Text);
        return inspection;
    }
}
