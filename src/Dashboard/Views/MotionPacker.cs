using System.Runtime.InteropServices;

namespace SwarmActors.Dashboard.Views;

/// <summary>
/// Packs snapshots for the page as 32-bit floats. The first is 1 if the page must clear its trails. Then each snapshot has its
/// time and, for each moving body, x, y, heading, flags, and its goal's x and y.
/// </summary>
internal static class MotionPacker
{
    private const int FloatsPerBody = 6;

    [Flags]
    private enum BodyFlags
    {
        Absent = 1,
        Troubled = 2,
        Guarded = 4,
    }

    public static byte[] Pack(IReadOnlyList<RunSnapshot> snapshots, bool clearsTrails)
    {
        var stride = 1 + FloatsPerBody * snapshots[0].Frame.States.Length;
        var bytes = new byte[sizeof(float) * (1 + stride * snapshots.Count)];
        var numbers = MemoryMarshal.Cast<byte, float>(bytes.AsSpan());
        numbers[0] = clearsTrails ? 1 : 0;
        for (var i = 0; i < snapshots.Count; i++)
            Write(snapshots[i], numbers.Slice(1 + i * stride, stride));

        return bytes;
    }

    private static void Write(RunSnapshot snapshot, Span<float> numbers)
    {
        var frame = snapshot.Frame;
        var flags = new BodyFlags[snapshot.Frame.States.Length];
        foreach (var car in frame.Notes.Absent)
            flags[car] |= BodyFlags.Absent;

        foreach (var body in HealthView.Troubled(snapshot).Where(body => body < flags.Length))
            flags[body] |= BodyFlags.Troubled;

        numbers[0] = (float)snapshot.Seconds;
        for (var id = 0; id < flags.Length; id++)
        {
            var isCar = id < frame.Sent.Length;
            var (position, heading, _) = frame.States[id];
            var goal = (isCar ? snapshot.Progress[id]?.Goal : null) ?? new(double.NaN, double.NaN);
            flags[id] |= isCar && !frame.Notes.IsDisarmed && snapshot.IsGuarded(id) ? BodyFlags.Guarded : 0;
            ReadOnlySpan<float> values =
            [
                (float)position.X,
                (float)position.Y,
                (float)heading,
                (float)flags[id],
                (float)goal.X,
                (float)goal.Y,
            ];
            values.CopyTo(numbers[(1 + FloatsPerBody * id)..]);
        }
    }
}
