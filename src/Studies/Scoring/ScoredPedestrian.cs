using SwarmActors.Core.Behaviours;
using SwarmActors.Core.Bodies;
using SwarmActors.Core.Geometry;
using SwarmActors.Core.Scripts;
using SwarmActors.Core.Setup;
using SwarmActors.Core.Vehicles;
using SwarmActors.Scenarios.Tracks;

namespace SwarmActors.Studies.Scoring;

/// <summary>One recorded person who is scored: the stretch of their track that counts, and a scene with a car in their place.</summary>
public sealed class ScoredPedestrian
{
    /// <summary>Metres from the goal at which a simulated person has arrived.</summary>
    public const double ArriveWithin = 0.1;

    private const double LeastSeconds = 2;
    private const double LeastMetres = 1;

    // Metres from either end of a track within which someone who waits there is not yet, or no longer, walking.
    private const double WaitingRoom = 0.5;

    // The step is at most this many seconds, and the first velocity is taken over about this many.
    private const double LongestStep = 0.01;
    private const double SettingOff = 0.4;

    // A simulated person's limits: a multiple of their mean speed, and m/s².
    private const double Haste = 1.3;
    private const double MaxAccel = 20;

    private ScoredPedestrian(Clip clip, Walk self, ImmutableArray<TimedPoint> window)
    {
        Id = self.Id;
        Window = window;
        var gaps = window.Zip(window.Skip(1), (a, b) => b.Time - a.Time).Order().ToList();
        RowSeconds = gaps[gaps.Count / 2];
        Rate = new TickRate(Math.Ceiling(RowSeconds / LongestStep - 1e-6) / RowSeconds);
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

    private double RowSeconds { get; }

    /// <param name="trims">Whether to leave out the waiting at both ends; null to do so if most people there wait.</param>
    public static IEnumerable<ScoredPedestrian> AllIn(Clip clip, bool? trims = null)
    {
        var isTrimmed = trims ?? Waits(clip);
        return from walk in clip.People
            let window = isTrimmed ? Trimmed(walk.Points) : walk.Points
            where
                window.Length > 1
                && window[^1].Time - window[0].Time >= LeastSeconds - 1e-9
                && (window[^1].Position - window[0].Position).Length >= LeastMetres
            select new ScoredPedestrian(clip, walk, window);
    }

    /// <summary>Whether most of a clip's people stand, for the first or the last second of their track.</summary>
    public static bool Waits(Clip clip)
    {
        const double Standing = 0.3;
        var walks = clip
            .People.Where(walk =>
                walk.Line.End - walk.Line.Start >= LeastSeconds
                && (walk.Points[^1].Position - walk.Points[0].Position).Length >= LeastMetres
            )
            .ToList();
        return 2
                * walks.Count(walk =>
                    Math.Min(
                        walk.Line.VelocityAt(walk.Line.Start, reach: 1).Length,
                        walk.Line.VelocityAt(walk.Line.End, reach: 1).Length
                    ) < Standing
                )
            > walks.Count;
    }

    /// <summary>Where someone is who walks straight to the goal at the mean speed, so many seconds into the window.</summary>
    public Vec2 StraightAt(double seconds) => new Segment(Start, Goal).At(Math.Min(Speed * seconds / (Goal - Start).Length, 1));

    /// <summary>An open floor without a guard, on which everyone else replays exactly.</summary>
    public Scenario SceneWith(BehaviourSpec behaviour)
    {
        var ahead = Window[Math.Clamp((int)Math.Round(SettingOff / RowSeconds), 1, Window.Length - 1)];
        var velocity = (ahead.Position - Start) / (ahead.Time - Begins);
        var car = new CarSpec(
            Id,
            Walk.PersonRadius,
            new Vehicle(VehicleKind.Mecanum, Haste * Speed, MaxAccel, Delay: 0),
            new BodyState(Start, velocity.Angle, velocity),
            Speed,
            behaviour,
            [Goal],
            Roams: null,
            ArriveWithin,
            Planner: null,
            Group: 0,
            Schedule.Empty
        );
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
        var first = points.TakeWhile(point => (point.Position - points[0].Position).Length <= WaitingRoom).Count();
        var end =
            points.Length
            - points.Reverse().TakeWhile(point => (point.Position - points[^1].Position).Length <= WaitingRoom).Count();
        return first < end ? points[first..end] : [];
    }
}
