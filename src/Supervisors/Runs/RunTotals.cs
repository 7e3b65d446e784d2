using System.IO.Hashing;
using System.Runtime.InteropServices;
using SwarmActors.Core.Runs;
using SwarmActors.Core.Setup;
using SwarmActors.Gateways;

namespace SwarmActors.Supervisors.Runs;

/// <summary>Shows each tick to the contact checker, and keeps the run's <see cref="Tally"/>.</summary>
internal sealed class RunTotals(Scenario scenario)
{
    private readonly ContactMonitor _contactMonitor = new(scenario);

    public Tally Tally { get; private set; }

    /// <summary>Enters a tick, and gives its frame with any contacts noted.</summary>
    public Frame Add(TickFinished tick, RunProgress runProgress, Scenario now)
    {
        var frame = tick.Frame;
        var inPlay = now.CarsInPlay;
        var cars = now.Cars.Length;
        _contactMonitor.Place(now.Obstacles);
        if (frame.Notes.Circumstances.IsResumed)
            _contactMonitor.LoseTrack();

        var touches = _contactMonitor.Check(frame.States.AsSpan(), frame.Notes.Absent.AsSpan());
        Tally = new Tally(
            frame.Tick,
            runProgress.Arrived,
            Tally.Contacts + touches.Count(touch => touch.AtFault),
            Tally.Bumps + touches.Count(touch => !touch.AtFault),
            _contactMonitor.LeastCarGap,
            _contactMonitor.LeastChairGap,
            Tally.Interventions + tick.Interventions,
            Tally.Restarts
                + frame.Notes.Circumstances.Disruptions.Count(disruption => disruption.Kind == DisruptionKind.Restarted),
            Chain(Chain(Chain(Tally.Digest, InPlay(frame.States)), InPlay(frame.Wanted)), InPlay(frame.Sent)),
            runProgress.GoalsPassed,
            runProgress.NoPath,
            Tally.TroubledTicks + (frame.Notes.IsTroubled ? 1 : 0),
            Tally.DisarmedTicks + (frame.Notes.IsDisarmed ? 1 : 0),
            runProgress.Parked.Length,
            Tally.Strikes + frame.Notes.Strikes.Length,
            Tally.BumpReports + (frame.Notes.Readings?.Reports.Count(report => report.Bumped) ?? 0),
            Tally.Resumes + (frame.Notes.Circumstances.IsResumed ? 1 : 0),
            Tally.Acts + frame.Notes.Circumstances.Acts.Count(act => act.IsByAPerson)
        )
        {
            LostTicks = Tally.LostTicks + (frame.Notes.IsLost ? 1 : 0),
        };

        return touches.IsEmpty ? frame : frame with { Notes = frame.Notes with { Contacts = touches } };

        ImmutableArray<T> InPlay<T>(ImmutableArray<T> values) =>
            inPlay == cars ? values : values.RemoveRange(inPlay, cars - inPlay);
    }

    private static ulong Chain<T>(ulong digest, ImmutableArray<T> doubles)
        where T : struct => XxHash3.HashToUInt64(MemoryMarshal.AsBytes(doubles.AsSpan()), seed: (long)digest);
}
