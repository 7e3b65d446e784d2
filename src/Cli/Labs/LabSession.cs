using System.Runtime.InteropServices;
using System.Runtime.Versioning;
using SwarmActors.Cli.Output;
using SwarmActors.Core.Bodies;
using SwarmActors.Core.Labs;
using SwarmActors.Core.Setup;
using SwarmActors.Gateways.Labs;
using SwarmActors.Scenarios.Labs;
using SwarmActors.Supervisors.Clocks;
using SwarmActors.Supervisors.Runs;

namespace SwarmActors.Cli.Labs;

/// <summary>What the checks found, and where each of the lab's bodies stood.</summary>
internal sealed record Inspection(ImmutableArray<Finding> Findings, Dictionary<string, BodyState> Places)
{
    public IEnumerable<Finding> Faults => Findings.Where(finding => finding.IsFault);
}

/// <summary>A lab while a command has its devices open. Disposing of it stops the cars.</summary>
internal sealed class LabSession : IDisposable
{
    // Devices get this long to connect and answer before a fault is believed. Asking a radio its mode takes most of it.
    private static readonly TimeSpan Patience = TimeSpan.FromSeconds(5);
    private static readonly TimeSpan Glance = TimeSpan.FromSeconds(0.1);

    private readonly Survey _survey = new();
    private readonly Rig _rig;
    private readonly PosixSignalRegistration[] _signals;

    public LabSession(LabRun run, Terminal terminal)
    {
        Metronome.WakeFinely();
        (Run, _rig) = (run, new Rig(run, TimeProvider.System));
        Operator = new Operator(Station, terminal);

        // Ctrl-Z is one more key. And a process that was frozen some other way must not drive off when it is woken.
        _signals = OperatingSystem.IsWindows()
            ? []
            :
            [
                PosixSignalRegistration.Create(PosixSignal.SIGTSTP, Halt),
                PosixSignalRegistration.Create(PosixSignal.SIGCONT, Halt),
            ];

        [UnsupportedOSPlatform("windows")]
        void Halt(PosixSignalContext signal)
        {
            signal.Cancel = signal.Signal == PosixSignal.SIGTSTP;
            Station.Disarm();
        }
    }

    public LabRun Run { get; }

    public Station Station => _rig.Station;

    public Operator Operator { get; }

    /// <summary>Watches for a second, or for longer if something is wrong that may yet come right.</summary>
    /// <param name="knowsVehicles">Whether the scenario says what kind each car must be.</param>
    /// <param name="room">Metres that each car must have around it; null not to ask.</param>
    public async Task<Inspection> InspectAsync(bool knowsVehicles, double? room, CancellationToken stop)
    {
        Station.Seen += Add;
        try
        {
            var deadline = Station.Now + Patience.TotalSeconds + Run.Lab.Cars.Length * RadioBudget.AskEvery;
            await Task.Delay(TimeSpan.FromSeconds(Survey.Seconds), stop);
            for (; ; await Task.Delay(Glance, stop))
            {
                if (Inspect(knowsVehicles, room) is var inspection && (!inspection.Faults.Any() || Station.Now > deadline))
                    return inspection;
            }
        }
        finally
        {
            Station.Seen -= Add;
        }

        void Add(IReadOnlyList<Core.Tracking.RawPose> poses) => _survey.Add(poses, Station.Now);
    }

    /// <summary>These options, with the lab's devices and its clock.</summary>
    public RunOptions Driving(Scenario scenario, RunOptions options, bool isTrial) =>
        options with
        {
            Clock = new FrameFollower(Station),
            Hardware = Station.For(scenario, isTrial),
        };

    public void Dispose()
    {
        _rig.Dispose();
        Array.ForEach(_signals, signal => signal.Dispose());
    }

    private Inspection Inspect(bool knowsVehicles, double? room)
    {
        var seen = _survey.At(Station.Now);
        List<Finding> findings = [.. Station.Ros?.Inspect() ?? []];
        if (Station.TrackerOutage is { } outage)
            findings.Add(new("tracker", outage, IsFault: true));
        if (!findings.Exists(finding => finding.IsFault))
            findings.AddRange(new TrackingCheck(Run, seen).Findings());
        if (room is { } metres && !findings.Exists(finding => finding.IsFault))
            findings.AddRange(FloorCheck.Faults(Run, seen, metres));
        return new Inspection(
            [.. findings, .. RadioCheck.Findings(Run, Station.RadioFailure, Station.Contacts, knowsVehicles)],
            Survey.PlacesIn(seen, Run.Lab)
        );
    }
}
