using SwarmActors.Core.Labs;
using SwarmActors.Core.Tracking;
using SwarmActors.Scenarios.Files;

namespace SwarmActors.Scenarios.Labs;

/// <summary>
/// Reads the CSV files that Vicon Tracker and Nexus export. A section is a title, a rate, a row of names, a row of axes that
/// begins with Frame, a row of units, and data. A graph's export has no title or rate, and its names stand beside Frame.
/// </summary>
internal static class ViconExportReader
{
    // The column after Frame and Sub Frame.
    private const int FirstValue = 2;

    // The title, the rate and the names.
    private const int RowsAboveFrame = 3;

    /// <summary>Every pose in metres, in order of time from the first frame; null after reporting an error.</summary>
    /// <param name="rate">Frames per second, if the file does not state them.</param>
    public static ImmutableArray<RawPose>? Read(string path, double? rate, SourceLocation errorAt, Problems problems) =>
        TextFile.Read(path, errorAt, problems) is { } text ? Parse(text, path, rate, problems) : null;

    public static bool IsViconExport(string text, string path) => DelimitedTableReader.RowsAround(text, path, IsHeader).Any();

    /// <inheritdoc cref="Read"/>
    public static ImmutableArray<RawPose>? Parse(string text, string path, double? rate, Problems problems)
    {
        var errors = problems.Errors;

        var poses = new List<RawPose>();
        var above = new List<TableCell[]>();
        ExportSection? section = null;
        using var rows = DelimitedTableReader
            .RowsAround(text, path, IsHeader)
            .Where(row => row.Any(cell => cell.Text != ""))
            .GetEnumerator();
        while (problems.Errors - errors < DelimitedTableReader.MostErrors && rows.MoveNext())
        {
            if (IsHeader(rows.Current))
            {
                if (section is not null && above.Count > RowsAboveFrame)
                    break;
                section = ReadHeader(rows, above, rate, problems);
                above.Clear();
            }
            else if (above.Count == 0 && section is not null && rows.Current[0].Number is { } frame)
            {
                if (poses.Count + section.Subjects.Length > InputLimits.Poses)
                {
                    throw new BadInputException(
                        rows.Current[0].At,
                        $"the export has more than {InputLimits.Poses:N0} poses. Export a shorter stretch, or fewer subjects."
                    );
                }

                if (!DelimitedTableReader.Fits(rows.Current, section.Width, problems))
                    continue;

                section.First ??= frame;
                poses.AddRange(
                    section.Subjects.Select(subject =>
                        subject.PoseIn(rows.Current, (frame - section.First.Value) / section.Rate, problems)
                    )
                );
            }
            else
            {
                above.Add(rows.Current);
            }
        }

        if (section is not null && above is [[var stray, ..], ..])
        {
            problems.Error(stray.At, $"this row has no frame number, and does not begin a section. Correct it or delete it.");
        }
        else if (poses.Count == 0 && problems.Errors == errors)
        {
            problems.Error(
                new SourceLocation(path),
                "this is not a Vicon export with positions. Export Objects, Segments or Trajectories as CSV, with the header."
            );
        }
        return problems.Errors > errors ? null : [.. poses.OrderBy(pose => pose.Time)];
    }

    private static bool IsHeader(TableCell[] row) =>
        row.Any(cell => cell.Is("frame")) && row.Any(cell => cell.Is("sub frame") || cell.Is("sub_frame"));

    private static ExportSection ReadHeader(
        IEnumerator<TableCell[]> rows,
        List<TableCell[]> above,
        double? rate,
        Problems problems
    )
    {
        var header = rows.Current;
        var next = rows.MoveNext() ? rows.Current : [];
        var isGraph = next.Any(cell => cell.Is("tx") || cell.Is("x"));
        var (names, axes, units) = isGraph
            ? (header, next, rows.MoveNext() ? rows.Current : [])
            : (above.LastOrDefault([]), header, next);

        double? stated = !isGraph && above is [.., [{ Number: > 0 and var hertz }, ..], _] ? hertz : null;
        if ((stated ?? rate) is null)
        {
            problems.Warn(
                header[0].At,
                $"this export states no rate, so {TrackerSpec.UsualRate} frames a second are assumed. If it is another, give it: as fps for a drive, tracking.rate for a lab, or --rate."
            );
        }

        if (stated is not null && rate is not null && stated != rate)
        {
            problems.Warn(
                header[0].At,
                $"this export states {stated} frames a second, so the {rate} that was given is not used."
            );
        }

        var starts = names.Index().Where(name => name.Item.Text != "").Select(name => name.Index).ToList();
        starts.RemoveAll(start => isGraph && start < FirstValue);
        if (!header[0].Is("frame") || starts is [< FirstValue, ..])
        {
            problems.Error(
                header[0].At,
                "this header is not as Vicon writes it: Frame and Sub Frame come first, with the names in the row above. Export it again."
            );
        }
        var subjects = starts
            .Zip(starts.Skip(1).Append(axes.Length), (start, end) =>
                ViconSubjectColumns.In(names[start].Text, axes, units, start..end, problems)
            )
            .OfType<ViconSubjectColumns>();
        return new ExportSection(stated ?? rate ?? TrackerSpec.UsualRate, axes.Length, [.. subjects]);
    }

    private sealed record ExportSection(double Rate, int Width, ImmutableArray<ViconSubjectColumns> Subjects)
    {
        public double? First { get; set; }
    }
}
