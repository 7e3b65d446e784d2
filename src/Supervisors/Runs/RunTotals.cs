using System.IO.Hashing;
using System.Runtime.InteropServices;
using SwarmActors.Core.Runs;
using SwarmActors.Core.Setup;
using SwarmActors.Core.Tracking;
using SwarmActors.Gateways;

namespace SwarmActors.Supervisors.Runs;

/// <summary>Checks each tick for contacts, and keeps the run's <see cref="Tally"/>.</summary>
internal sealed class RunTotals(Scenario scenario)
{
    private readonly ContactMonitor _contactMonitor = new(scenario);

    public Tally Tally { get; private set; }

    /// <summary>Adds a tick to the totals, and returns its frame with any contacts added.</summary>
    public Frame Add(TickFinished tick, RunProgress runProgress, Scenario current)
    {
        var frame = tick.Frame;
        var inPlay = current.CarsInPlay;
        var cars = current.Cars.Length;
        _contactMonitor.Place(current.Obstacles);
        if (frame.Notes.Circumstances.IsResumed)
            _contactMonitor.LoseTrack();

        var contacts = _contactMonitor.Check(frame.States.AsSpan(), frame.Notes.Absent.AsSpan());
        Tally = new Tally(
            frame.Tick,
            runProgress.Arrived,
            Tally.Contacts + contacts.Count(contact => contact.AtFault),
            Tally.Bumps + contacts.Count(contact => !contact.AtFault),
            _contactMonitor.LeastCarGap,
            _contactMonitor.LeastChairGap,
            Tally.Interventions + tick.Interventions,
            Tally.Restarts
                + frame.Notes.Circumstances.Disruptions.Count(disruption => disruption.Kind == DisruptionKind.Restarted),
            HashInto(HashInto(HashInto(Tally.Digest, InPlay(frame.States)), InPlay(frame.Wanted)), InPlay(frame.Sent)),
            runProgress.GoalsPassed,
            runProgress.NoPath,
            Tally.TroubledTicks + (frame.Notes.IsTroubled ? 1 : 0),
            Tally.DisarmedTicks + (frame.Notes.IsDisarmed ? 1 : 0),
            runProgress.Parked.Length,
            Tally.Strikes + frame.Notes.Strikes.Length,
            Tally.BumpReports + (frame.Notes.IsEmpty ? 0 : frame.Notes.Sensors.Count(reading => reading.IsBumped)),
            Tally.Resumes + (frame.Notes.Circumstances.IsResumed ? 1 : 0),
            Tally.Acts + frame.Notes.Circumstances.Acts.Count(act => act.IsByAPerson)
        )
        {
            LostTicks = Tally.LostTicks + (frame.Notes.IsLost ? 1 : 0),
            Choices = Tally.Choices + (frame.Notes.Readings?.Choices.Length ?? 0),
            OwnChoices = Tally.OwnChoices + (frame.Notes.Readings?.Choices.Count(choice => choice.Kind == ChoiceKind.Own) ?? 0),
        };

        return contacts.IsEmpty ? frame : frame with { Notes = frame.Notes with { Contacts = contacts } };

        ImmutableArray<T> InPlay<T>(ImmutableArray<T> values) =>
            inPlay == cars ? values : values.RemoveRange(inPlay, cars - inPlay);
    }

    private static ulong HashInto<T>(ulong digest, ImmutableArray<T> doubles)
        where T : struct => XxHash3.HashToUInt64(MemoryMarshal.AsBytes(doubles.AsSpan()), seed: (long)digest);
}
