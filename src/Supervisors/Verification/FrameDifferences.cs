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
        ?? InList(stored.Notes.Progress, recomputed.Notes.Progress, change => change.Car, recomputed.Tick, "progress")
        ?? InList(Cues(stored), Cues(recomputed), _ => scenario.Cars.Length, recomputed.Tick, "cue")
        ?? InList(stored.Notes.Absent, recomputed.Notes.Absent, car => car, recomputed.Tick, "absence")
        ?? InList(stored.Notes.Troubles, recomputed.Notes.Troubles, trouble => trouble.Body, recomputed.Tick, "trouble")
        ?? InList(stored.Notes.Strikes, recomputed.Notes.Strikes, strike => strike.Body, recomputed.Tick, "fault")
        ?? InList(stored.Notes.Contacts, recomputed.Notes.Contacts, contact => contact.Car, recomputed.Tick, "contact")
        ?? InList(
            stored.Notes.Circumstances?.Disruptions ?? [],
            recomputed.Notes.Circumstances.Disruptions,
            d => d.Body,
            recomputed.Tick,
            "disruption"
        );

    public Divergence? InSnapshot(ImmutableArray<BodyState> stored, Frame recomputed) =>
        stored.IsDefaultOrEmpty
            ? null
            : InList([.. stored.Index()], [.. recomputed.States.Index()], entry => entry.Index, recomputed.Tick, "snapshot");

    private static ImmutableArray<Act> Cues(Frame frame) =>
        frame.Notes.Circumstances?.Acts.RemoveAll(act => act.IsByAPerson) ?? [];

    private Divergence? InMotion(Frame stored, Frame recomputed)
    {
        Span<double> storedBuffer = stackalloc double[MotionCodec.Channels.Length],
            recomputedBuffer = stackalloc double[MotionCodec.Channels.Length];
        for (var id = 0; id < recomputed.States.Length; id++)
        {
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
        if (stored.SequenceEqual(recomputed))
            return null;

        var body = recomputed.Except(stored).Concat(stored.Except(recomputed)).Select(bodyOf).FirstOrDefault(-1);
        return new Divergence(tick, _bodies.ElementAtOrDefault(body)?.Name, $"the stored {what} differs from the recomputed one");
    }
}
