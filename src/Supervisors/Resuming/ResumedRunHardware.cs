using SwarmActors.Core.Bodies;
using SwarmActors.Core.Faults;
using SwarmActors.Core.Safety;
using SwarmActors.Core.Setup;
using SwarmActors.Core.Tracking;
using SwarmActors.Gateways.Labs;

namespace SwarmActors.Supervisors.Resuming;

/// <summary>
/// A resumed run's hardware: first the readings stored in the journal, then the real devices, with their times shifted onto one
/// clock.
/// </summary>
internal sealed class ResumedRunHardware : IHardware
{
    // Seconds by which the readings' clock jumps at the resume. Whatever the real gap was, this is long enough for a body to be
    // anywhere after it.
    private const double GapSeconds = 60;

    private double _now;
    private double? _timeShift = 0;

    public IHardware? Devices { get; set; }

    public void SwitchTo(IHardware? live)
    {
        Devices = live;
        _timeShift = null;
    }

    public Readings Read(int tick)
    {
        var readings = Devices?.Read(tick) ?? Readings.None;
        var shift = _timeShift ??= _now + GapSeconds - readings.Now;
        _now = readings.Now + shift;
        return readings with
        {
            Now = _now,
            Sightings = [.. readings.Sightings.Select(seen => seen with { Time = seen.Time + shift })],
        };
    }

    public void Send(GuardedCommands commands, Poses poses, ImmutableArray<Strike> strikes) =>
        Devices?.Send(commands, poses, strikes);

    public void Revise(Scenario revised) => Devices?.Revise(revised);

    public void Release() => Devices?.Release();
}
