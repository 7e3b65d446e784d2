using SwarmActors.Core.Behaviours;
using SwarmActors.Core.Bodies;
using SwarmActors.Core.Labs;
using SwarmActors.Core.Setup;
using SwarmActors.Gateways.Labs;
using SwarmActors.Scenarios.Files;
using SwarmActors.Scenarios.Labs;
using SwarmActors.Supervisors.Clocks;
using SwarmActors.Supervisors.Runs;
using SwarmActors.Trials.Operators;

namespace SwarmActors.Trials.Labs;

/// <summary>What the checks found, and where each of the lab's bodies stood.</summary>
internal sealed record Inspection(ImmutableArray<Finding> Findings, Dictionary<string, BodyState> Places)
{
    public IEnumerable<Finding> Faults => Findings.Where(finding => finding.IsFault);
}

/// <summary>A lab while a command has its devices open. Disposing of it stops the cars.</summary>
internal sealed class LabSession : IDisposable
{
    // Devices get this long to connect and answer before a fault is believed. Asking a radio its mode takes most of it.
    private static readonly TimeSpan ConnectTimeout = TimeSpan.FromSeconds(5);
    private static readonly TimeSpan PollInterval = TimeSpan.FromSeconds(0.1);

    private readonly TrackerSampler _sampler = new();
    private readonly DeviceConnections _devices;
    private readonly IOperatorUi _ui;
    private readonly IEmergencyStopControl _stopControl;
    private AvailableStops? _announced;

    /// <param name="hasArmFlag">Whether <c>--arm</c> was given. Keys are then heard at once, so that one can overrule it.</param>
    public LabSession(LabRun run, IOperatorUi ui, bool hasArmFlag)
    {
        _stopControl = ui.CreateStopControl();
        WallClock.RequestFineTimer();
        Run = run;
        _devices = new DeviceConnections(run, TimeProvider.System);
        _ui = ui;
        HasArmFlag = hasArmFlag;
        _stopControl.Attach(HardwareInterface);
        if (hasArmFlag)
            ListenForStop();
    }

    public LabRun Run { get; }

    public HardwareInterface HardwareInterface => _devices.HardwareInterface;

    public bool HasArmFlag { get; }

    public Func<bool> IsPageOpen { get; set; } = () => false;

    /// <summary>Whether the cars are armed, and <c>--arm</c> says that nobody need be asked before they move.</summary>
    public bool IsArmedByFlag => HasArmFlag && HardwareInterface.IsArmed;

    /// <summary>Arms if <c>--arm</c> was given and no stop has been pressed since, and gives <see cref="IsArmedByFlag"/>.</summary>
    public bool TryArmByFlag() => HasArmFlag && (HardwareInterface.TryArm(stops: 0) || HardwareInterface.IsArmed);

    public void ListenForStop() => _stopControl.Listen();

    /// <summary>Asks the operator to arm the cars, and returns whether they agreed.</summary>
    /// <param name="purpose">What will happen if they do.</param>
    public Task<bool> AskToArmAsync(string purpose, CancellationToken stop)
    {
        if (_stopControl.IsInteractive)
            AnnounceStops();
        return _stopControl.AskToArmAsync(purpose, stop);
    }

    /// <summary>Says which emergency stops would work, unless that is as it was last said.</summary>
    private void AnnounceStops()
    {
        var stops = new AvailableStops(_stopControl.Description, IsPageOpen(), Run.Lab.Ros?.Stop?.Name);
        if (Run.Lab.Cars.IsEmpty || stops == _announced)
            return;
        _announced = stops;
        _ui.ShowMessage($"{stops}");
        if (stops.Warning is { } warning)
            _ui.Warn("swarm", warning);
    }

    /// <summary>Watches for a second, or for longer if something is wrong that may yet come right.</summary>
    /// <param name="knowsVehicles">Whether the scenario says what kind each car must be.</param>
    /// <param name="room">Metres that each car must have around it; null not to ask.</param>
    public async Task<Inspection> InspectAsync(bool knowsVehicles, double? room, CancellationToken stop)
    {
        HardwareInterface.PosesReceived += Add;
        try
        {
            var deadline = HardwareInterface.Now + ConnectTimeout.TotalSeconds + Run.Lab.Cars.Length * RadioBudget.AskEvery;
            await Task.Delay(TimeSpan.FromSeconds(TrackerSampler.Seconds), stop);
            for (; ; await Task.Delay(PollInterval, stop))
            {
                if (
                    Inspect(knowsVehicles, room) is var inspection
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

    /// <summary>Announces the stops, and gives these options with the lab's devices and its clock.</summary>
    /// <param name="display">Where the keyboard's messages are to appear.</param>
    public RunOptions Driving(Scenario scenario, RunOptions options, bool isTrial, IProgressDisplay? display = null)
    {
        AnnounceStops();
        _stopControl.ShowMessagesOn(display);
        return OnDevices(scenario, options, isTrial);
    }

    /// <summary>
    /// Runs a few ticks on the real devices with every car braked, and records them in a temporary file, so that this code is
    /// compiled. Otherwise the first drive would lose ticks to the compiler, and be held while the journal starts.
    /// </summary>
    public async Task WarmUpAsync(Scenario scenario, BehaviourCatalogue behaviours)
    {
        scenario = scenario with { Faults = [] };
        var options = OnDevices(scenario, new RunOptions { Behaviours = behaviours }, isTrial: false);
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

    public void Dispose()
    {
        _devices.Dispose();
        _stopControl.Dispose();
    }

    private RunOptions OnDevices(Scenario scenario, RunOptions options, bool isTrial) =>
        options with
        {
            Clock = new TrackerClock(HardwareInterface),
            Hardware = HardwareInterface.For(scenario, isTrial),
        };

    private Inspection Inspect(bool knowsVehicles, double? room)
    {
        var seen = _sampler.At(HardwareInterface.Now);
        List<Finding> findings = [.. HardwareInterface.Ros?.Inspect() ?? []];
        if (HardwareInterface.TrackerOutage is { } outage)
            findings.Add(new("tracker", outage, IsFault: true));
        if (!findings.Exists(finding => finding.IsFault))
            findings.AddRange(new TrackingCheck(Run, seen).Findings());
        if (room is { } metres && !findings.Exists(finding => finding.IsFault))
            findings.AddRange(FloorCheck.Faults(Run, seen, metres));
        return new Inspection(
            [.. findings, .. RadioCheck.Findings(Run, HardwareInterface.RadioFailure, HardwareInterface.Contacts, knowsVehicles)],
            TrackerSampler.PlacesIn(seen, Run.Lab)
        );
    }
}
