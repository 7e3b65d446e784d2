using System.IO.Hashing;
using System.Runtime.InteropServices;
using SwarmActors.Checker;
using SwarmActors.Core.Runs;
using SwarmActors.Core.Setup;
using SwarmActors.Gateways;

namespace SwarmActors.Supervisors.Runs;

/// <summary>Shows each tick to the contact checker, and keeps the run's <see cref="Tally"/>.</summary>
internal sealed class Ledger(Scenario scenario)
{
    private readonly ContactChecker _checker = new(SceneOf(scenario));
    private readonly Sample[] _samples = new Sample[scenario.Movers];

    public Tally Tally { get; private set; }

    /// <summary>Enters a tick, and gives its frame with any contacts noted.</summary>
    public Frame Enter(TickFinished tick, int arrived)
    {
        var frame = tick.Frame;
        for (var id = 0; id < _samples.Length; id++)
        {
            var (position, _, velocity) = frame.States[id];
            _samples[id] = new Sample(position.X, position.Y, velocity.X, velocity.Y);
        }

        var touches = _checker.Check(_samples);
        Tally = new Tally(
            frame.Tick,
            arrived,
            Tally.Contacts + touches.Count(touch => touch.AtFault),
            Tally.Bumps + touches.Count(touch => !touch.AtFault),
            _checker.LeastCarGap,
            _checker.LeastChairGap,
            Tally.Interventions + tick.Interventions,
            Tally.Restarts + frame.Notes.Circumstances.Disruptions.Count(disruption => disruption.Kind == DisruptionKind.Restarted),
            Chain(Chain(Chain(Tally.Digest, frame.States), frame.Wanted), frame.Sent));

        return touches.IsEmpty
            ? frame
            : frame with { Notes = frame.Notes with { Contacts = [.. touches.Select(t => new Contact(t.Car, t.Other, t.AtFault))] } };
    }

    private static ulong Chain<T>(ulong digest, ImmutableArray<T> doubles)
        where T : struct => XxHash3.HashToUInt64(MemoryMarshal.AsBytes(doubles.AsSpan()), seed: (long)digest);

    private static Scene SceneOf(Scenario scenario) => new(
        [.. scenario.Cars.Select(car => car.Radius)],
        scenario.Wheelchair?.Radius,
        [.. scenario.Obstacles.Select(FixtureOf)],
        scenario.Arena is { } arena ? (arena.Width, arena.Height) : null);

    private static Fixture FixtureOf(ObstacleSpec obstacle)
    {
        var (radius, half, axis) = obstacle.Shape;
        return new Fixture(obstacle.At.X, obstacle.At.Y, radius, half.X, half.Y, axis.X, axis.Y);
    }
}
