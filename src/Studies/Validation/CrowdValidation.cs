using SwarmActors.Core.Behaviours;
using SwarmActors.Core.Bodies;
using SwarmActors.Core.Geometry;
using SwarmActors.Core.Runs;
using SwarmActors.Core.Setup;
using SwarmActors.Studies.Sweeps;

namespace SwarmActors.Studies.Validation;

/// <summary>One figure of a crowd, and the range in which that of real people lies.</summary>
/// <param name="Case">Its key in JSON.</param>
/// <param name="Value">Null if the crowd never did what was to be measured.</param>
/// <param name="Setting">The density or the width at which it was measured, if the case has several.</param>
public sealed record CrowdCheck(string Case, string Label, double? Value, double Least, double Most, double? Setting = null)
{
    public bool Holds => Value >= Least && Value <= Most;
}

/// <summary>Checks a behaviour as the pedestrian field does, at human scale and with the guard on. The cases' numbers are RiMEA's.</summary>
public sealed class CrowdValidation(BatchRunner runner, BehaviourSpec behaviour, long seed)
{
    internal const string SpeedCase = "speed_density";
    internal const string FlowCase = "bottleneck";

    private const int TicksPerSample = 10;

    // Metres.
    private const double WallDepth = 0.4;

    private int _contacts;

    public async Task<ImmutableArray<CrowdCheck>> RunAsync(CancellationToken stop)
    {
        var checks = await Task.WhenAll([
            KeepingSpeedAsync(stop),
            SpreadOfSpeedsAsync(stop),
            .. new[] { 0.5, 1, 2, 3, 4 }.Select(density => SpeedAtAsync(density, stop)),
            .. new[] { 1, 1.5, 2 }.Select(width => FlowThroughAsync(width, stop)),
            LanesAsync(stop),
            CornerAsync(stop),
            TwoBottlenecksAsync(stop),
            CornersCostAsync(stop),
        ]);
        return [.. checks, new CrowdCheck("contacts", "Contacts in all of these runs", _contacts, 0, 0)];
    }

    private static ImmutableArray<(Vec2, Vec2)> Going(IEnumerable<Vec2> starts, double metres) =>
        [.. starts.Select(start => (start, start + new Vec2(metres, 0)))];

    /// <summary>A wall across a floor from x on, with a door in its middle.</summary>
    private static (Vec2, Vec2)[] Door(double x, double width, double floorWidth) =>
        [(new(x, width / 2), new(x + WallDepth, floorWidth / 2)), (new(x, -floorWidth / 2), new(x + WallDepth, -width / 2))];

    private async Task<CrowdCheck> KeepingSpeedAsync(CancellationToken stop)
    {
        var (_, tracks) = await TrackAsync(new(new(50, 2), Seconds: 40, Going([new(-20, 0)], 44)) { SpeedSpread = 0 }, stop);
        return new(
            "keeping_speed",
            "RiMEA 1: seconds for one person to walk 40 m",
            tracks.Arrivals(at => at.X >= 20) is [var time] ? time : null,
            26,
            34
        );
    }

    private async Task<CrowdCheck> SpreadOfSpeedsAsync(CancellationToken stop)
    {
        var starts = Enumerable.Range(0, 50).Select(lane => new Vec2(0, 3 * lane - 74));
        var (scenario, tracks) = await TrackAsync(new(new(100, 152), Seconds: 5, Going(starts, 40)), stop);
        var errors = tracks.Samples[^1].Zip(scenario.Cars, (state, car) => 100 * Math.Abs(state.Velocity.Length / car.Speed - 1));
        return new(
            "spread_of_speeds",
            "RiMEA 7: greatest % by which one of 50 people misses their own speed",
            errors.Max(),
            0,
            2
        );
    }

    // The crowd thins from both ends, but not in its middle within this time.
    private async Task<CrowdCheck> SpeedAtAsync(double density, CancellationToken stop)
    {
        var starts = CrowdScene.Fill(new(-25, -1.5), new(25, 1.5), density, seed);
        var (_, tracks) = await TrackAsync(new(new(300, 3), Seconds: 10, Going(starts, 100)), stop);
        var (found, speed) = tracks.In(at => Math.Abs(at.X) < 5, squareMetres: 30, fromSeconds: 5);
        var expected = CrowdTracks.WeidmannSpeed(found);
        var margin = Math.Max(0.1, 0.15 * expected);
        return new(SpeedCase, $"RiMEA 4: m/s at {found:0.0} people per m²", speed, expected - margin, expected + margin, found);
    }

    private async Task<CrowdCheck> FlowThroughAsync(double width, CancellationToken stop)
    {
        var starts = CrowdScene.Fill(new(-6, -3), new(-1, 3), density: 2, seed);
        var (_, tracks) = await TrackAsync(
            new(new(40, 6), Seconds: 90, Going(starts, 18), [.. Door(0, width, floorWidth: 6)]),
            stop
        );
        return new(
            FlowCase,
            $"People per metre and second through a door of {width} m",
            tracks.Flow(at => at.X > WallDepth) / width,
            1.3,
            2.3,
            width
        );
    }

    private async Task<CrowdCheck> LanesAsync(CancellationToken stop)
    {
        var right = Going(CrowdScene.Fill(new(-21, -2), new(-1, 2), density: 0.6, seed), 80);
        var left = Going(CrowdScene.Fill(new(1, -2), new(21, 2), density: 0.6, seed + 1), -80);
        var (_, tracks) = await TrackAsync(new(new(200, 4), Seconds: 40, [.. right, .. left]), stop);
        ImmutableArray<int> directions = [.. right.Select(_ => 1), .. left.Select(_ => -1)];

        // When the middles of the two crowds pass each other.
        var passing = tracks.Samples.FirstOrDefault(states =>
            states.Select((state, person) => state.Position.X * directions[person]).Sum() >= 0
        );
        return new(
            "lanes",
            "Order of the lanes in a counter-flow, from 0 to 1",
            passing.IsDefault ? null : CrowdTracks.LaneOrder(passing, directions, 1.5 * CrowdScene.Radius),
            0.5,
            1
        );
    }

    private async Task<CrowdCheck> CornerAsync(CancellationToken stop)
    {
        var tracks = await RoundACornerAsync(width: 2, length: 5, stop);
        return new(
            "corner",
            "RiMEA 6: % of 20 people who get round a corner",
            100.0 * tracks.Arrivals(at => at.Y > 0).Count / tracks.Samples[0].Length,
            100,
            100
        );
    }

    private async Task<CrowdCheck> TwoBottlenecksAsync(CancellationToken stop)
    {
        var starts = CrowdScene.Fill(new(-6, -3), new(-1, 3), density: 2, seed);
        var (_, tracks) = await TrackAsync(
            new(new(60, 6), Seconds: 120, Going(starts, 28), [.. Door(0, 1, floorWidth: 6), .. Door(10, 1, floorWidth: 6)]),
            stop
        );
        var share = (double)tracks.MostIn(at => at.X is > 8 and < 10) / tracks.MostIn(at => at.X is > -2 and < 0);
        return new(
            "two_bottlenecks",
            "RiMEA 12: the jam at a second door, as a share of that at the first",
            tracks.Flow(at => at.X > 10) > 0 ? share : null,
            0,
            0.5
        );
    }

    // The way along the inner wall is 5 + 10 m, and that along the outer wall two widths more.
    private async Task<CrowdCheck> CornersCostAsync(CancellationToken stop)
    {
        const double Width = 4;
        var corner = await RoundACornerAsync(Width, length: 8, stop);
        var starts = CrowdScene.Fill(new(-8, -Width / 2), new(0, Width / 2), density: 2, seed);
        var (_, straight) = await TrackAsync(new(new(140, Width), Seconds: 60, Going(starts, 60)), stop);
        return new(
            "corners_cost",
            "RiMEA 15: seconds round a corner, against its inner and outer way laid straight",
            Mean(corner, at => at.Y > Width + 10 - 20),
            Mean(straight, at => at.X > 15) ?? 0,
            Mean(straight, at => at.X > 15 + 2 * Width) ?? 0
        );

        static double? Mean(CrowdTracks tracks, Func<Vec2, bool> isThere) =>
            tracks.Arrivals(isThere) is var times && times.Count == tracks.Samples[0].Length ? times.Average() : null;
    }

    /// <summary>A corridor along the bottom and up the right of a floor of 40 m. The crowd fills a length of it, up to 5 m before the corner.</summary>
    private async Task<CrowdTracks> RoundACornerAsync(double width, double length, CancellationToken stop)
    {
        var inner = new Vec2(20 - width, width - 20);
        var front = inner.X - 5;
        var starts = CrowdScene.Fill(new(front - length, -20), new(front, inner.Y), density: 2, seed);
        var people = starts.Select(start => (start, new Vec2(-start.Y, 19 + start.X - front)));
        return (await TrackAsync(new(new(40, 40), Seconds: 60, [.. people], (new(-20, inner.Y), new(inner.X, 20))), stop)).Tracks;
    }

    private async Task<(Scenario Scenario, CrowdTracks Tracks)> TrackAsync(CrowdScene scene, CancellationToken stop)
    {
        var scenario = scene.With(behaviour, runner.Behaviours, seed);
        List<ImmutableArray<BodyState>> samples = [];
        var summary = await runner.RunAsync(scenario, Sample, stop);
        if (summary.Outcome == Outcome.Failed)
            throw new StudyException($"a run of the validation failed: {summary.Reason}");

        Interlocked.Add(ref _contacts, summary.Tally.Contacts);
        return (scenario, new CrowdTracks(scenario.Rate.SecondsIn(TicksPerSample), [.. samples]));

        void Sample(Frame frame)
        {
            if (frame.Tick % TicksPerSample == 0)
                samples.Add(frame.States);
        }
    }
}
