using SwarmActors.Core.Geometry;
using SwarmActors.Core.Scripts;
using SwarmActors.Scenarios.Files;
using SwarmActors.Scenarios.Reading;

namespace SwarmActors.Scenarios.Drives;

/// <summary>Reads a recorded drive: a table of t, x and y in seconds and metres, at any rate, or an earlier run.</summary>
internal static class DriveReader
{
    private const int MostErrors = 10;

    // m/s. No powered chair averages this, but a drive in centimetres or millimetres does.
    private const double ImplausibleSpeed = 10;

    private static readonly ImmutableArray<string> Columns = ["t", "x", "y"];

    /// <summary>The samples, with time counted from the first; null after saying what is wrong.</summary>
    public static ImmutableArray<TimedPoint>? Read(string path, Location blame, Problems problems)
    {
        if (RecordedDrive.IsARun(path))
            return RecordedDrive.Read(path, blame, problems);

        var errors = problems.Errors;
        if (TextFile.Read(path, blame, problems) is not { } text || Table.Read(text, path, Columns, problems) is not { } rows)
            return null;

        var samples = new List<TimedPoint>();
        foreach (var row in rows.TakeWhile(_ => problems.Errors - errors < MostErrors))
        {
            if (Array.ConvertAll(row, cell => cell.Number) is not [{ } t, { } x, { } y])
            {
                foreach (var (cell, column) in row.Zip(Columns).Where(pair => pair.First.Number is null))
                {
                    problems.Error(
                        cell.At,
                        $"{column} is {(cell.Text == "" ? "empty" : $"\"{cell.Text}\"")}, which is not a number. Give one, or delete the row."
                    );
                }
            }
            else if (Math.Max(Math.Abs(x), Math.Abs(y)) > Limits.Coordinate.Max)
            {
                problems.Error(
                    row[1].At,
                    $"this position is more than {Limits.Coordinate.Max} m from the origin. Give x and y in metres."
                );
            }
            else if (samples.Count > 0 && t <= samples[^1].Time)
            {
                problems.Error(
                    row[0].At,
                    $"t is {row[0].Text}, which is not after the row before. Sort the rows by time, and delete repeats."
                );
            }
            else
            {
                samples.Add(new TimedPoint(t, new Vec2(x, y)));
            }
        }

        if (problems.Errors == errors)
            CheckWhole(samples, new Location(path, 1, 1), problems);
        return problems.Errors > errors
            ? null
            : [.. samples.Select(sample => sample with { Time = sample.Time - samples[0].Time })];
    }

    private static void CheckWhole(List<TimedPoint> samples, Location at, Problems problems)
    {
        if (samples.Count < 2)
        {
            problems.Error(
                at,
                $"a drive needs at least two rows, and this has {samples.Count}. Add rows of t,x,y below the header."
            );
            return;
        }

        var furthest = samples.Skip(1).MaxBy(sample => (sample.Position - samples[0].Position).Length);
        var speed = (furthest.Position - samples[0].Position).Length / (furthest.Time - samples[0].Time);
        if (speed > ImplausibleSpeed)
            problems.Error(at, $"this drive averages {speed:0} m/s. Give x and y in metres, and t in seconds.");
    }
}
