using SwarmActors.Core.Geometry;
using SwarmActors.Core.Scripts;
using SwarmActors.Scenarios.Files;
using SwarmActors.Scenarios.Labs;
using SwarmActors.Scenarios.Yaml;

namespace SwarmActors.Scenarios.Drives;

/// <summary>
/// Reads a recorded drive: a table of t, x and y; a Vicon export; or an earlier run.
/// </summary>
internal static class DriveReader
{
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
            : !isExport ? DriveTableReader.Read(text, path, problems)
            : ViconExportReader.Parse(text, path, rate, problems) is { } poses ? ViconDriveExtractor.In(poses, drive, subject)
            : null;

        // A run's drive keeps the run's clock, even if the chair was not seen at first.
        var zero = isRun ? 0 : samples?.First().Time ?? 0;
        var shifted = samples
            ?.Select(sample => new TimedPoint(sample.Time - zero, sample.Position * body.Scale + shift))
            .ToImmutableArray();
        if (shifted?.Any(sample => DriveTableReader.IsTooFar(sample.Position)) != true)
            return shifted;

        (body["shift"] ?? drive).Error(
            $"puts the drive more than {InputLimits.Coordinate.Max} m from the origin. Bring it nearer."
        );
        return null;
    }
}
