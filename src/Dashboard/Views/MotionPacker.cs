using System.Runtime.InteropServices;

namespace SwarmActors.Dashboard.Views;

/// <summary>
/// Packs pictures for the page as 32-bit floats: first 1 if its trails are to start afresh, then for each picture the time,
/// and for each moving body x, y, heading, flags, and its goal's x and y.
/// </summary>
internal static class MotionPacker
{
    private const int PerBody = 6;

    [Flags]
    private enum Marks
    {
        Absent = 1,
        Troubled = 2,
        Guarded = 4,
    }

    public static byte[] Pack(IReadOnlyList<RunSnapshot> pictures, bool isCut)
    {
        var stride = 1 + PerBody * pictures[0].Frame.States.Length;
        var bytes = new byte[sizeof(float) * (1 + stride * pictures.Count)];
        var numbers = MemoryMarshal.Cast<byte, float>(bytes.AsSpan());
        numbers[0] = isCut ? 1 : 0;
        for (var i = 0; i < pictures.Count; i++)
            Write(pictures[i], numbers.Slice(1 + i * stride, stride));

        return bytes;
    }

    private static void Write(RunSnapshot snapshot, Span<float> numbers)
    {
        var frame = snapshot.Frame;
        var marks = new Marks[snapshot.Frame.States.Length];
        foreach (var car in frame.Notes.Absent)
            marks[car] |= Marks.Absent;

        foreach (var body in Health.Troubled(snapshot).Where(body => body < marks.Length))
            marks[body] |= Marks.Troubled;

        numbers[0] = (float)snapshot.Seconds;
        for (var id = 0; id < marks.Length; id++)
        {
            var isCar = id < frame.Sent.Length;
            var (position, heading, _) = frame.States[id];
            var goal = (isCar ? snapshot.Progress[id]?.Goal : null) ?? new(double.NaN, double.NaN);
            marks[id] |= isCar && !frame.Notes.IsDisarmed && snapshot.IsGuarded(id) ? Marks.Guarded : 0;
            ReadOnlySpan<float> values =
            [
                (float)position.X,
                (float)position.Y,
                (float)heading,
                (float)marks[id],
                (float)goal.X,
                (float)goal.Y,
            ];
            values.CopyTo(numbers[(1 + PerBody * id)..]);
        }
    }
}
