using SwarmActors.Core.Behaviours;
using SwarmActors.Core.Bodies;
using SwarmActors.Core.Geometry;
using SwarmActors.Core.Scripts;
using SwarmActors.Core.Setup;
using SwarmActors.Core.Vehicles;
using SwarmActors.Scenarios.Tracks;

namespace SwarmActors.Studies.Scoring;

/// <summary>
/// A recorded person to be scored: the window of their track that counts, and a scenario with a car in their place.
/// </summary>
public sealed class ScoredPedestrian
{
    /// <summary>Metres from the goal at which a simulated person has arrived.</summary>
    public const double ArriveWithin = 0.1;

    /// <summary>A simulated person's limit, in m/s².</summary>
    internal const double MaxAccel = 20;

    private const double MinSeconds = 2;
    private const double MinMetres = 1;

    // When a track is trimmed, the rows within this many metres of either end count as waiting and are dropped.
    private const double WaitingRadius = 0.5;

    // In seconds: the longest simulation step, and roughly the span over which the initial velocity is measured.
    private const double MaxStep = 0.01;
    private const double InitialVelocitySpan = 0.4;

    // A simulated person's top speed, as a multiple of their mean speed.
    private const double MaxSpeedFactor = 1.3;

    private ScoredPedestrian(TrackRecording clip, Walk self, ImmutableArray<TimedPoint> window)
    {
        Id = self.Id;
        Window = window;
        var gaps = window.Zip(window.Skip(1), (a, b) => b.Time - a.Time).Order().ToList();
        RowSeconds = gaps[gaps.Count / 2];
        Rate = new TickRate(Math.Ceiling(RowSeconds / MaxStep - 1e-6) / RowSeconds);
        Speed = window.Zip(window.Skip(1), (a, b) => (b.Position - a.Position).Length).Sum() / Seconds;
        Others =
        [
            .. clip.Walks.Where(other =>
                other != self && other.Line.Start <= window[^1].Time + 1e-9 && other.Line.End >= Begins - 1e-9
            ),
        ];
    }

    public string Id { get; }

    public ImmutableArray<TimedPoint> Window { get; }

    /// <summary>Everyone else who is there at some time in the window.</summary>
    public ImmutableArray<Walk> Others { get; }

    public TickRate Rate { get; }

    /// <summary>m/s, along the recorded path.</summary>
    public double Speed { get; }

    /// <summary>The time of the recording at which the window begins.</summary>
    public double Begins => Window[0].Time;

    public double Seconds => Window[^1].Time - Begins;

    public Vec2 Start => Window[0].Position;

    public Vec2 Goal => Window[^1].Position;

    internal double MaxSpeed => MaxSpeedFactor * Speed;

    internal Vec2 InitialVelocity
    {
        get
        {
            var ahead = Window[Math.Clamp((int)Math.Round(InitialVelocitySpan / RowSeconds), 1, Window.Length - 1)];
            return (ahead.Position - Start) / (ahead.Time - Begins);
        }
    }

    private double RowSeconds { get; }

    /// <param name="trims">Whether to leave out the waiting at both ends; null to do so if most people there wait.</param>
    public static IEnumerable<ScoredPedestrian> AllIn(TrackRecording clip, bool? trims = null)
    {
        var isTrimmed = trims ?? MostPeopleWait(clip);
        return from walk in clip.People
               let window = isTrimmed ? Trimmed(walk.Points) : walk.Points
               where
                   window.Length > 1
                   && window[^1].Time - window[0].Time >= MinSeconds - 1e-9
                   && (window[^1].Position - window[0].Position).Length >= MinMetres
               select new ScoredPedestrian(clip, walk, window);
    }

    /// <summary>Whether most of a clip's people stand, for the first or the last second of their track.</summary>
    public static bool MostPeopleWait(TrackRecording clip)
    {
        const double StandingSpeed = 0.3;
        var walks = clip
            .People.Where(walk =>
                walk.Line.End - walk.Line.Start >= MinSeconds
                && (walk.Points[^1].Position - walk.Points[0].Position).Length >= MinMetres
            )
            .ToList();
        return 2
                * walks.Count(walk =>
                    Math.Min(
                        walk.Line.VelocityAt(walk.Line.Start, reach: 1).Length,
                        walk.Line.VelocityAt(walk.Line.End, reach: 1).Length
                    ) < StandingSpeed
                )
            > walks.Count;
    }

    /// <summary>
    /// The straight-line baseline's position so many seconds into the window. It walks to the goal at the mean speed.
    /// </summary>
    public Vec2 StraightAt(double seconds) => new Segment(Start, Goal).At(Math.Min(Speed * seconds / (Goal - Start).Length, 1));

    internal bool HasArrived(Vec2 position) => (position - Goal).Length < ArriveWithin;

    /// <summary>An open floor without a guard, on which everyone else replays exactly.</summary>
    public Scenario SceneWith(BehaviourSpec behaviour)
    {
        var car = new CarSpec(
            Id,
            Walk.PersonRadius,
            new Vehicle(VehicleKind.Mecanum, MaxSpeed, MaxAccel, Delay: 0),
            new BodyState(Start, InitialVelocity.Angle, InitialVelocity),
            Speed,
            behaviour,
            [Goal],
            Roams: null,
            ArriveWithin,
            Planner: null,
            Group: 0,
            Schedule.Empty
        )
        {
            ModelRevision = CarSpec.LatestModelRevision,
        };
        var others = Others
            .OrderBy(other => other.Kind != BodyKind.Wheelchair)
            .Select(other => new ScriptedBody(
                other.Id,
                other.Kind,
                other.Shape,
                other.From(Begins, MaxAccel) with
                {
                    Exact = new ExactReplay(other.Headings),
                }
            ));
        return new Scenario(
            Id,
            Seed: 1,
            Rate,
            Seconds,
            UntilArrived: true,
            Guarded: false,
            Arena: null,
            [car],
            [.. others],
            Obstacles: [],
            Map: null,
            Arm: null,
            ResolveOverlaps: false
        );
    }

    private static ImmutableArray<TimedPoint> Trimmed(ImmutableArray<TimedPoint> points)
    {
        var first = points.TakeWhile(point => (point.Position - points[0].Position).Length <= WaitingRadius).Count();
        var end =
            points.Length
            - points.Reverse().TakeWhile(point => (point.Position - points[^1].Position).Length <= WaitingRadius).Count();
        return first < end ? points[first..end] : [];
    }
}
