using SwarmActors.Core.Labs;
using SwarmActors.Core.Maths;
using SwarmActors.Core.Tracking;
using SwarmActors.Scenarios.Files;

namespace SwarmActors.Scenarios.Labs;

/// <summary>
/// Checks a tracker's data: which subjects it has, how often, and whether its rate, unit and axes match the lab file.
/// </summary>
public sealed class TrackingCheck(LabRun run, IReadOnlyDictionary<string, ReceivedPose[]> seen)
{
    // Metres. No lab is larger.
    private const double MaxLabSize = 100;

    // Metres. No two bodies fit within this.
    private const double MinBodySpacing = 0.08;

    // The range of plausible marker heights, in metres.
    private const double MinMarkerHeight = -0.2;

    private const double MaxMarkerHeight = 2;

    private readonly TrackerSpec _tracker = run.Lab.Tracker;

    public IEnumerable<Finding> Findings()
    {
        var bodies = run.Lab.Bodies.Select(CheckBody).ToList();
        var poses = run
            .Lab.Bodies.Where(body => body.Topic is null)
            .SelectMany(body => seen.GetValueOrDefault(body.Subject, []).TakeLast(1))
            .Select(last => last.Pose)
            .ToList();
        var others = seen.Keys.Except(run.Lab.Bodies.Select(body => body.Subject)).Order(StringComparer.Ordinal).ToList();
        return
        [
            .. _tracker.Source is { } source ? [CheckRate(source)] : Array.Empty<Finding>(),
            .. poses.Count == 0 ? [] : new[] { CheckAxes(poses) },
            .. bodies,
            .. others.Count == 0 ? [] : new[] { new Finding("others", $"also tracked: {string.Join(", ", others.Take(20))}") },
        ];
    }

    private static double Lateness(ReceivedPose arrival) => arrival.At - arrival.Pose.Time;

    private bool IsTopic(string subject) => run.Lab.Bodies.Any(body => body.Topic?.Name == subject);

    private Finding CheckRate(TrackerSource source)
    {
        // Only Tracker's UDP stream leaves the time to be worked out from the rate.
        if (
            source.Protocol != TrackerProtocol.ViconUdp
            || seen.Where(subject => !IsTopic(subject.Key)).Select(subject => subject.Value).MaxBy(poses => poses.Length)
                is not { Length: >= 8 } arrivals
        )
        {
            return new Finding("tracker", $"{source}");
        }
        // The least delayed frames, at the start and the end of the sample, measure the tracker's clock best.
        var first = arrivals.Take(arrivals.Length / 4).MinBy(Lateness);
        var last = arrivals.TakeLast(arrivals.Length / 4).MinBy(Lateness);
        var rate = _tracker.Rate * (last.Pose.Time - first.Pose.Time) / (last.At - first.At);
        return Math.Abs(rate / _tracker.Rate - 1) < FrameClock.Drift
            ? new Finding("tracker", $"{source}, {rate:0} frames a second")
            : new Finding(
                "tracker",
                $"the tracker counts {rate:0.#} frames a second, and tracking.rate is {_tracker.Rate}. Set it to the tracker's rate.",
                IsFault: true
            );
    }

    private Finding CheckAxes(List<RawPose> poses)
    {
        var axes = _tracker.Axes;
        var unit = _tracker.Axes.MetresPerUnit switch
        {
            1 => "metres",
            Axes.Millimetres => "millimetres",
            _ => "centimetres",
        };
        var furthest = poses.Max(pose => pose.Upright(axes).Position.Length);
        var fault =
            furthest > MaxLabSize
                ? $"read as {unit}, a body is {furthest:0} m from the origin. The tracker probably sends millimetres: set tracking.unit to mm."
            : furthest > 0 && furthest < (poses.Count > 1 ? MinBodySpacing : MinBodySpacing / 10)
                ? $"read as {unit}, every body is within {furthest * 1000:0.#} mm of the origin. The tracker probably sends metres: set tracking.unit to m."
            : HeightError(axes) > 0.5 && HeightError(axes with { YUp = !axes.YUp }) < 0.1
                ? $"with {Up(axes.YUp)} up, the bodies are not on the floor. Set tracking.up to {Up(!axes.YUp)}."
            : null;
        return new Finding("units", fault ?? $"{unit}, {Up(axes.YUp)} up", fault is not null);

        // The most metres by which a pose is outside the plausible heights. A car's markers are low.
        double HeightError(Axes read) =>
            poses.Max(pose =>
                pose.Upright(read).Position.Z is var height && height < MinMarkerHeight
                    ? 0.5 - height
                    : Math.Max(0, height - (run.Lab.Cars.Any(car => car.Body.Subject == pose.Subject) ? 0.5 : MaxMarkerHeight))
            );

        static string Up(bool y) => y ? "y" : "z";
    }

    private Finding CheckBody(LabBody body)
    {
        var sightings = TrackerSampler.SightingsOf(body, seen, run.Lab);
        var steps = sightings.Zip(sightings.Skip(1)).ToList();
        var fault =
            body.Topic is not null && sightings.Count == 0
                ? $"no usable pose comes on {body.Subject}. Check that its node sees the body."
            : !seen.ContainsKey(body.Subject) ? $"the tracker sends no subject called {body.Subject}. {SuggestFor(body)}"
            : sightings.Count == 0
                ? $"the tracker lists {body.Subject}, but does not see it. Bring it into view, and check its markers."
            : sightings.Count / TrackerSampler.Seconds < 2 / run.Scenario.Sensing!.StaleAfter
                ? $"{body.Subject} is seen only {sightings.Count} times a second. {(body.Topic is null ? "Check its markers, and the network" : $"It needs {2 / run.Scenario.Sensing.StaleAfter:0}")}."
            : steps.TrueForAll(step => step.First.Position == step.Second.Position && !step.Second.IsAtRest)
                ? $"the tracker repeats one pose for {body.Subject}, without any jitter, so it is not being measured. Check that it is in view, and the tracker live."
            : steps.Exists(step => Math.Abs(PortableMath.Wrap(step.Second.Heading - step.First.Heading)) > 1)
                ? $"the heading of {body.Subject} flips. Make its marker pattern less symmetric, and define the object again."
            : null;
        return new Finding(
            body.Name,
            fault
                ?? $"{body.Subject} is seen {sightings.Count / TrackerSampler.Seconds:0} times a second, at {sightings[^1].Position}",
            fault is not null
        );
    }

    private string SuggestFor(LabBody body) =>
        seen.Keys.Except(run.Lab.Bodies.Select(other => other.Subject)).Order(StringComparer.Ordinal).Take(50).ToList()
            is [_, ..] free
            ? $"Correct the subject of {body.Name}, or bring it into view. {SpellingSuggester.Suggest(body.Subject, free)}"
            : "Enable it in the tracker, and bring it into view.";
}
