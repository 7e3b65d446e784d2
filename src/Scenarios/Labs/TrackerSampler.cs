using SwarmActors.Core.Bodies;
using SwarmActors.Core.Geometry;
using SwarmActors.Core.Labs;
using SwarmActors.Core.Tracking;

namespace SwarmActors.Scenarios.Labs;

/// <summary>Keeps the last second of a tracker's poses for every subject. It is thread-safe.</summary>
public sealed class TrackerSampler
{
    public const double Seconds = 1;

    private const int MaxSubjects = 1000;

    private readonly Lock _lock = new();
    private readonly Dictionary<string, Queue<ReceivedPose>> _subjects = [];

    /// <summary>Where each of the lab's bodies was last seen, at rest, by its name in the lab.</summary>
    public static Dictionary<string, BodyState> PlacesIn(IReadOnlyDictionary<string, ReceivedPose[]> seen, LabSpec lab) =>
        (
            from body in lab.Bodies
            let last = SightingsOf(body, seen, lab).TakeLast(1)
            from sighting in last
            select (body.Name, new BodyState(sighting.Position, sighting.Heading, Vec2.Zero))
        ).ToDictionary();

    public static List<Sighting> SightingsOf(LabBody body, IReadOnlyDictionary<string, ReceivedPose[]> seen, LabSpec lab) =>
        [
            .. seen.GetValueOrDefault(body.Subject, [])
                .Select(arrival => lab.Tracker.Sight(arrival.Pose, body, id: 0))
                .OfType<Sighting>(),
        ];

    public void Add(IReadOnlyList<RawPose> poses, double now)
    {
        lock (_lock)
        {
            foreach (var pose in poses.Where(pose => _subjects.Count < MaxSubjects || _subjects.ContainsKey(pose.Subject)))
            {
                var arrivals = _subjects[pose.Subject] = _subjects.GetValueOrDefault(pose.Subject) ?? [];
                arrivals.Enqueue(new ReceivedPose(pose, now));
                while (now - arrivals.Peek().At > Seconds)
                    arrivals.Dequeue();
            }
        }
    }

    /// <summary>The recent arrivals, by subject. A subject that is listed but has not been seen lately has none.</summary>
    public Dictionary<string, ReceivedPose[]> At(double now)
    {
        lock (_lock)
        {
            return _subjects.ToDictionary(
                subject => subject.Key,
                subject => subject.Value.Where(arrival => arrival.Pose.IsSeen && now - arrival.At <= Seconds).ToArray()
            );
        }
    }
}

/// <summary>A pose with the time at which it arrived.</summary>
/// <param name="At">Seconds on this computer's clock.</param>
public readonly record struct ReceivedPose(RawPose Pose, double At);
