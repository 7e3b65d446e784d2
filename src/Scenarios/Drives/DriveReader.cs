using SwarmActors.Core.Geometry;
using SwarmActors.Core.Scripts;
using SwarmActors.Scenarios.Files;
using SwarmActors.Scenarios.Labs;
using SwarmActors.Scenarios.Yaml;

namespace SwarmActors.Scenarios.Drives;

/// <summary>
/// Reads a recorded drive: a table of t, x and y in seconds and metres, at any rate; a Vicon export; or an earlier run.
/// </summary>
internal static class DriveReader
{
    // m/s. No powered chair averages this, but a drive in centimetres or millimetres does.
    private const double ImplausibleSpeed = 10;

    private static readonly ImmutableArray<string> Columns = ["t", "x", "y"];

    /// <summary>The samples, with time counted from the first; null after reporting an error.</summary>
    /// <param name="body">The section that has <paramref name="drive"/>.</param>
    public static ImmutableArray<TimedPoint>? Read(YamlSection body, Setting drive, ScenarioSource source)
    {
        var subject = body["subject"];
        var fps = body["fps"];
        var problems = drive.Problems;
        var rate = fps?.Number(InputLimits.Fps);
        var shift = body["shift"]?.Point() ?? Vec2.Zero;
        if (drive.FilePath(source.Folder) is not { } path)
            return null;

        var isRun = source.Runs?.IsRunFile(path) == true;
        var text = isRun ? "" : TextFile.Read(path, drive.At, problems);
        var isExport = text is not null && ViconExportReader.IsViconExport(text, path);
        if (text is not null && !isExport)
            (subject ?? fps)?.Error("is for a Vicon export, and this drive is not one. Remove it.");

        IEnumerable<TimedPoint>? samples =
            text is null ? null
            : isRun ? source.Runs!.Read(path, drive.At, problems)
            : !isExport ? ReadTable(text, path, problems)
            : ViconExportReader.Parse(text, path, rate, problems) is { } poses ? ViconDriveExtractor.In(poses, drive, subject)
            : null;

        // A run's drive keeps the run's clock, even if the chair was not seen at first.
        var zero = isRun ? 0 : samples?.First().Time ?? 0;
        var shifted = samples?.Select(sample => new TimedPoint(sample.Time - zero, sample.Position + shift)).ToImmutableArray();
        if (shifted?.Any(sample => IsTooFar(sample.Position)) != true)
            return shifted;

        (body["shift"] ?? drive).Error(
            $"puts the drive more than {InputLimits.Coordinate.Max} m from the origin. Bring it nearer."
        );
        return null;
    }

    private static bool IsTooFar(Vec2 place) =>
        !InputLimits.Coordinate.Contains(place.X) || !InputLimits.Coordinate.Contains(place.Y);

    private static List<TimedPoint>? ReadTable(string text, string path, Problems problems)
    {
        var errors = problems.Errors;
        if (DelimitedTableReader.Read(text, path, Columns, problems) is not { } rows)
            return null;

        var samples = new List<TimedPoint>();
        foreach (var row in rows.TakeWhile(_ => problems.Errors - errors < DelimitedTableReader.MostErrors))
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
            else if (IsTooFar(new Vec2(x, y)))
            {
                problems.Error(
                    row[1].At,
                    $"this position is more than {InputLimits.Coordinate.Max} m from the origin. Give x and y in metres."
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
            CheckLengthAndSpeed(samples, new SourceLocation(path, 1, 1), problems);
        return problems.Errors > errors ? null : samples;
    }

    private static void CheckLengthAndSpeed(List<TimedPoint> samples, SourceLocation at, Problems problems)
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
