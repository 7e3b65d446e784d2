using SwarmActors.Core.Bodies;
using SwarmActors.Core.Faults;
using SwarmActors.Core.Safety;
using SwarmActors.Core.Setup;
using SwarmActors.Core.Tracking;
using SwarmActors.Gateways.Labs;

namespace SwarmActors.Supervisors.Resuming;

/// <summary>A lab's devices for a resumed run: first the journal's record of them, then the real ones, on one clock.</summary>
internal sealed class SplicedHardware : IHardware
{
    // Seconds that the sightings' clock skips. However long the gap really was, a body can be anywhere after it.
    private const double Gap = 60;

    private double _now;
    private double? _shift = 0;

    public IHardware? Devices { get; set; }

    public void Splice(IHardware? live)
    {
        Devices = live;
        _shift = null;
    }

    public Readings Read(int tick)
    {
        var readings = Devices?.Read(tick) ?? Readings.None;
        var shift = _shift ??= _now + Gap - readings.Now;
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
