using System.IO.Hashing;
using System.Runtime.InteropServices;
using SwarmActors.Checker;
using SwarmActors.Core.Bodies;
using SwarmActors.Core.Geometry;
using SwarmActors.Core.Runs;
using SwarmActors.Core.Setup;
using SwarmActors.Gateways;

namespace SwarmActors.Supervisors.Runs;

/// <summary>Shows each tick to the contact checker, and keeps the run's <see cref="Tally"/>.</summary>
internal sealed class Ledger(Scenario scenario)
{
    private readonly ContactChecker _checker = new(SceneOf(scenario));
    private readonly Sample[] _samples = new Sample[scenario.Movers];
    private readonly int _firstLink = scenario.FirstLink;

    public Tally Tally { get; private set; }

    /// <summary>Enters a tick, and gives its frame with any contacts noted.</summary>
    public Frame Enter(TickFinished tick, Course course)
    {
        var frame = tick.Frame;
        for (var id = 0; id < _samples.Length; id++)
        {
            var (position, heading, velocity) = frame.States[id];
            var axis = id >= _firstLink ? Vec2.FromAngle(heading) : Vec2.UnitX;
            _samples[id] = new Sample(position.X, position.Y, velocity.X, velocity.Y, axis.X, axis.Y);
        }

        var touches = _checker.Check(_samples, frame.Notes.Absent.AsSpan());
        Tally = new Tally(
            frame.Tick,
            course.Arrived,
            Tally.Contacts + touches.Count(touch => touch.AtFault),
            Tally.Bumps + touches.Count(touch => !touch.AtFault),
            _checker.LeastCarGap,
            _checker.LeastChairGap,
            Tally.Interventions + tick.Interventions,
            Tally.Restarts
                + frame.Notes.Circumstances.Disruptions.Count(disruption => disruption.Kind == DisruptionKind.Restarted),
            Chain(Chain(Chain(Tally.Digest, frame.States), frame.Wanted), frame.Sent),
            course.GoalsPassed,
            course.NoPath
        );

        return touches.IsEmpty
            ? frame
            : frame with
            {
                Notes = frame.Notes with { Contacts = [.. touches.Select(t => new Contact(t.Car, t.Other, t.AtFault))] },
            };
    }

    private static ulong Chain<T>(ulong digest, ImmutableArray<T> doubles)
        where T : struct => XxHash3.HashToUInt64(MemoryMarshal.AsBytes(doubles.AsSpan()), seed: (long)digest);

    private static Scene SceneOf(Scenario scenario) =>
        new(
            [.. scenario.Cars.Select(car => car.Radius)],
            [
                .. scenario
                    .ListBodies()[scenario.Cars.Length..scenario.Movers]
                    .Select(body => body.Kind.IsMark() ? (Fixture?)null : FixtureOf(Vec2.Zero, body.Shape)),
            ],
            [.. scenario.Obstacles.Select(obstacle => FixtureOf(obstacle.At, obstacle.Shape))],
            scenario.Arena is { } arena ? (arena.Width, arena.Height) : null,
            scenario.IdOf(BodyKind.Wheelchair),
            scenario.Map is { } map
                ? new Tiles(new Sample(map.Origin.X, map.Origin.Y, 0, 0, map.Axis.X, map.Axis.Y), map.Cell, map.IsBlocked)
                : null
        );

    private static Fixture FixtureOf(Vec2 at, Shape shape) =>
        new(at.X, at.Y, shape.Radius, shape.HalfSize.X, shape.HalfSize.Y, shape.Axis.X, shape.Axis.Y);
}
