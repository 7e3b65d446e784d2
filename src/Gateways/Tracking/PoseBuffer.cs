using SwarmActors.Core.Labs;
using SwarmActors.Core.Tracking;

namespace SwarmActors.Gateways.Tracking;

/// <summary>Holds each body's newest sightings until a tick takes them. Times are seconds on our clock.</summary>
internal sealed class PoseBuffer(LabSpec lab)
{
    // Seconds of sightings that are kept. A tick that comes later than this needs only the newest.
    private const double BufferSeconds = 0.15;

    // Seconds without a pose until the tracker counts as lost.
    private const double SilenceTimeout = 0.5;

    private readonly FrameClock _clock = new(lab.Tracker.Latency, isCount: lab.Tracker.Source?.Protocol != TrackerProtocol.Vrpn);
    private readonly int _most = (int)Math.Ceiling(BufferSeconds * lab.Tracker.Rate);

    // Each robot stamps its poses by a clock of its own.
    private readonly Dictionary<string, FrameClock> _topicClocks = lab
        .Bodies.Concat(lab.Spares.Select(car => car.Body))
        .Where(body => body.Topic is not null)
        .ToDictionary(body => body.Subject, _ => new FrameClock(lab.Tracker.Latency, isCount: false));
    private readonly Dictionary<string, (LabBody Body, Queue<Sighting> Waiting)> _bySubject = lab.Bodies.ToDictionary(
        body => body.Subject,
        body => (body, new Queue<Sighting>())
    );
    private double _heardAt = double.NegativeInfinity;

    /// <summary>The newest error from the connection, until poses come again.</summary>
    public string? Failure { get; set; }

    public string? Outage(double now) =>
        lab.Tracker.Source is { } source && now - _heardAt > SilenceTimeout ? Failure ?? TrackerFeed.SilenceOf(source) : null;

    public double TrackerTime(double now) => _clock.Now(now);

    public void Add(IReadOnlyList<RawPose> poses, double now)
    {
        foreach (var pose in poses.Where(pose => double.IsFinite(pose.Time)))
        {
            if (!_topicClocks.TryGetValue(pose.Subject, out var own))
            {
                _heardAt = now;
                Failure = null;
            }

            // Another subject's clock may be another device's, and must not set ours.
            if (!_bySubject.TryGetValue(pose.Subject, out var known))
                continue;
            var time = own is null ? _clock.Note(pose.Time, now) : own.Note(pose.Time, now) - own.Now(now) + _clock.Now(now);
            if (lab.Tracker.Sight(pose with { Time = time }, known.Body, id: 0) is { } sighting)
                known.Waiting.Enqueue(sighting);
            if (known.Waiting.Count > _most)
                known.Waiting.Dequeue();
        }
    }

    /// <param name="ids">Each body's id in the run, by name.</param>
    /// <param name="capturedBy">On the tracker's clock. Later sightings are left for a later tick.</param>
    public ImmutableArray<Sighting> Take(IReadOnlyDictionary<string, int> ids, double capturedBy)
    {
        var taken = ImmutableArray.CreateBuilder<Sighting>();
        foreach (var (body, waiting) in _bySubject.Values)
        {
            while (waiting.TryPeek(out var sighting) && sighting.Time <= capturedBy)
                taken.Add(waiting.Dequeue() with { Body = ids[body.Name] });
        }

        taken.Sort((a, b) => (a.Time, a.Body).CompareTo((b.Time, b.Body)));
        return taken.DrainToImmutable();
    }
}
