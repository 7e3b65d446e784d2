using nietras.SeparatedValues;
using SwarmActors.Core.Tracking;
using SwarmActors.Recording.Export.Tables;

namespace SwarmActors.Recording.Export;

/// <summary>
/// Writes a tracker's poses as CSV in SI units, as they arrive. A marker has no heading, and a hidden body has no row.
/// </summary>
public sealed class PoseCsvWriter : IDisposable
{
    private readonly SepWriter _writer;
    private readonly Axes _axes;
    private double? _origin;

    /// <param name="origin">The tracker's time that is t = 0; null for that of the first row.</param>
    public PoseCsvWriter(TextWriter output, Axes axes, double? origin)
    {
        _axes = axes;
        _origin = origin;
        _writer = Sep.New(',').Writer(options => options with { Escape = true }).To(output, leaveOpen: true);
        _writer.Header.Add(["t", "name", "x", "y", "heading"]);
        _writer.Header.Write();
    }

    public long Rows { get; private set; }

    public long Hidden { get; private set; }

    public void Write(IEnumerable<RawPose> poses)
    {
        foreach (var raw in poses)
        {
            if (!raw.IsSeen)
            {
                Hidden++;
                continue;
            }

            Rows++;
            var pose = raw.Upright(_axes);
            using var row = _writer.NewRow();
            row[0].Set(Number(pose.Time - (_origin ??= pose.Time)));

            // The name came over a network and may be shown in a terminal, so control characters are replaced.
            row[1].Set(CsvTable.AsText(string.Concat(pose.Subject.Select(c => char.IsControl(c) ? '\uFFFD' : c))));
            row[2].Set(Number(pose.Position.X));
            row[3].Set(Number(pose.Position.Y));
            row[4].Set(Number(pose.Attitude?.Heading));
        }

        _writer.Flush();
    }

    public void Dispose() => _writer.Dispose();

    private static string Number(double? value) =>
        value is { } known ? FormattableString.Invariant($"{Math.Round(known, 6) + 0.0:0.######}") : "";
}
