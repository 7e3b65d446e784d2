using SwarmActors.Core.Acts;
using SwarmActors.Core.Bodies;
using SwarmActors.Core.Runs;
using SwarmActors.Core.Setup;
using SwarmActors.Recording.Journal;

namespace SwarmActors.Supervisors.Verification;

/// <summary>Compares a stored frame with the recomputed one, and describes the first difference.</summary>
internal sealed class FrameDifferences(Scenario scenario)
{
    private readonly ImmutableArray<Body> _bodies = scenario.ListBodies();

    public Divergence? Between(Frame stored, Frame recomputed) =>
        InMotion(stored, recomputed)
        ?? InSteering(stored, recomputed)
        ?? InList(stored.Notes.Progress, recomputed.Notes.Progress, change => change.Car, recomputed.Tick, "progress")
        ?? InList(Cues(stored), Cues(recomputed), _ => scenario.Cars.Length, recomputed.Tick, "cue")
        ?? InList(stored.Notes.Absent, recomputed.Notes.Absent, car => car, recomputed.Tick, "absence")
        ?? InList(stored.Notes.Troubles, recomputed.Notes.Troubles, trouble => trouble.Body, recomputed.Tick, "trouble")
        ?? InList(
            stored.Notes.SimulatedSensors,
            recomputed.Notes.SimulatedSensors,
            reading => reading.Car,
            recomputed.Tick,
            "sensor"
        )
        ?? InList(stored.Notes.Strikes, recomputed.Notes.Strikes, strike => strike.Body, recomputed.Tick, "fault")
        ?? InList(stored.Notes.Contacts, recomputed.Notes.Contacts, contact => contact.Car, recomputed.Tick, "contact")
        ?? InList(
            stored.Notes.Circumstances?.Disruptions ?? [],
            recomputed.Notes.Circumstances.Disruptions,
            d => d.Body,
            recomputed.Tick,
            "disruption"
        );

    public Divergence? InSnapshot(TicksRecorded batch, Frame recomputed)
    {
        if (batch.Snapshot.IsDefaultOrEmpty)
            return null;

        var ids = batch.Bodies ?? [.. Enumerable.Range(0, recomputed.States.Length)];
        return InList(
            [.. ids.Zip(batch.Snapshot)],
            [.. ids.Select(id => (First: id, Second: recomputed.States.ElementAtOrDefault(id)))],
            entry => entry.First,
            recomputed.Tick,
            "snapshot"
        );
    }

    private static ImmutableArray<Act> Cues(Frame frame) =>
        frame.Notes.Circumstances?.Acts.RemoveAll(act => act.IsByAPerson) ?? [];

    // A run from before the steering was recorded has none.
    private Divergence? InSteering(Frame stored, Frame recomputed) =>
        stored.Notes.Steering == recomputed.Notes.Steering
        || (stored.Notes.Steering is null && scenario is { Assist: null, IsEpisode: false })
            ? null
            : new Divergence(
                recomputed.Tick,
                scenario.Wheelchair?.Name,
                "the stored joystick or command differs from the recomputed one"
            );

    private Divergence? InMotion(Frame stored, Frame recomputed)
    {
        Span<double> storedBuffer = stackalloc double[MotionCodec.Channels.Length],
            recomputedBuffer = stackalloc double[MotionCodec.Channels.Length];
        var absent = recomputed.Notes.Absent.AsSpan();
        for (var id = 0; id < recomputed.States.Length; id++)
        {
            // The state of a person who is off the floor need not be stored.
            if (absent is [var first, ..] && first == id)
            {
                absent = absent[1..];
                if (id >= scenario.Cars.Length)
                    continue;
            }

            var storedValues = MotionCodec.ValuesOf(stored, id, storedBuffer);
            var recomputedValues = MotionCodec.ValuesOf(recomputed, id, recomputedBuffer);
            for (var channel = 0; channel < recomputedValues.Length; channel++)
            {
                var expected = MotionCodec.Rounded(recomputedValues[channel]);
                if (storedValues[channel] == expected)
                    continue;

                var found = double.IsNaN(storedValues[channel]) ? "cannot be read" : $"is {storedValues[channel]:0.######}";
                return new Divergence(
                    recomputed.Tick,
                    _bodies[id].Name,
                    $"the stored {MotionCodec.Channels[channel]} {found}, but it computes to {expected:0.######}"
                );
            }
        }

        return null;
    }

    private Divergence? InList<T>(
        ImmutableArray<T> stored,
        ImmutableArray<T> recomputed,
        Func<T, int> bodyOf,
        int tick,
        string what
    )
    {
        stored = stored.IsDefault ? [] : stored;
        if (stored.AsSpan().SequenceEqual(recomputed.AsSpan(), comparer: null))
            return null;

        var body = recomputed.Except(stored).Concat(stored.Except(recomputed)).Select(bodyOf).FirstOrDefault(-1);
        return new Divergence(tick, _bodies.ElementAtOrDefault(body)?.Name, $"the stored {what} differs from the recomputed one");
    }
}
