using SwarmActors.Core.Bodies;
using SwarmActors.Core.Geometry;
using SwarmActors.Core.Labs;
using SwarmActors.Core.Tracking;
using SwarmActors.Dashboard.Live;
using SwarmActors.Gateways.Labs;
using SwarmActors.Scenarios.Labs;

namespace SwarmActors.Trials.Labs;

/// <summary>
/// Outside a trial, keeps a dashboard told of a lab's checks, positions and batteries, and disarms the cars while a check fails.
/// </summary>
internal sealed class LabMonitor : IDisposable
{
    // Seconds: over which a velocity is measured, and after which a body that has not been seen is no longer shown.
    private const double VelocityWindow = 0.2;
    private const double MaxPoseAge = 0.5;

    // Requests without an answer after which a car's battery is no longer known.
    private const int MaxUnanswered = 3;

    // Seconds for which a check must fail before the cars are disarmed. The guard brakes them at once.
    private const double FaultTime = 0.3;

    private static readonly TimeSpan Period = TimeSpan.FromMilliseconds(50);

    private readonly TrackerSampler _sampler = new();
    private readonly HardwareInterface _devices;
    private readonly LiveLab _view;
    private readonly Func<bool> _canAskAgain;
    private readonly PeriodicTimer _timer = new(Period);

    /// <param name="canAskAgain">Whether someone is there to arm the cars again.</param>
    public LabMonitor(HardwareInterface devices, LiveLab view, Func<bool> canAskAgain)
    {
        _devices = devices;
        _view = view;
        _canAskAgain = canAskAgain;
        devices.PosesReceived += Add;
        _ = Task.Run(WatchAsync);
    }

    public void Dispose()
    {
        _devices.PosesReceived -= Add;
        _timer.Dispose();
    }

    /// <summary>A reading that throws becomes a failed check, so that the cars are disarmed and the monitor goes on.</summary>
    internal static LabReading ReadOrFault(Func<LabReading> read, LabPhase phase)
    {
        try
        {
            return read();
        }
        catch (Exception error)
        {
            var text = $"they could not be made, which is a bug in swarm: {error.GetType().Name}: {error.Message}";
            return new LabReading(phase, [new Finding("checks", text, IsFault: true)], [], []);
        }
    }

    private void Add(IReadOnlyList<RawPose> poses) => _sampler.Add(poses, _devices.Now);

    private async Task WatchAsync()
    {
        double? failingSince = null;
        while (await _timer.WaitForNextTickAsync())
        {
            var reading = _view.Phase == LabPhase.Running ? null : _view.Reading = ReadOrFault(Read, _view.Phase);
            failingSince = reading?.Findings.Any(finding => finding.IsFault) == true ? failingSince ?? _devices.Now : null;
            if (_devices.Now - failingSince >= FaultTime && _devices.IsArmed && !_view.Run.Lab.Cars.IsEmpty && _canAskAgain())
                _devices.Disarm();
        }
    }

    private LabReading Read()
    {
        var run = _view.Run;
        var now = _devices.Now;
        var samples = _sampler.At(now);
        var states =
            from body in run.Lab.Bodies
            where samples.GetValueOrDefault(body.Subject) is [.., var newest] && now - newest.At < MaxPoseAge
            let sightings = TrackerSampler.SightingsOf(body, samples, run.Lab)
            where sightings is not []
            select KeyValuePair.Create(body.Name, StateFrom(sightings));
        var volts =
            from contact in _devices.Contacts
            where contact is { Answer.Volts: > 0, Unanswered: <= MaxUnanswered }
            select KeyValuePair.Create(contact.Car.Name, contact.Answer!.Value.Volts);
        return new LabReading(
            _view.Phase,
            now < TrackerSampler.Seconds
                ? []
                : LabInspection.Of(run, _devices, samples, knowsVehicles: true, clearance: 0).Findings,
            states.ToImmutableDictionary(),
            volts.ToImmutableDictionary()
        );
    }

    private static BodyState StateFrom(List<Sighting> sightings)
    {
        var last = sightings[^1];
        var earlier = sightings.Find(sighting => last.Time - sighting.Time <= VelocityWindow);
        var velocity = last.Time > earlier.Time ? (last.Position - earlier.Position) / (last.Time - earlier.Time) : Vec2.Zero;
        return new BodyState(last.Position, last.Heading, velocity);
    }
}
