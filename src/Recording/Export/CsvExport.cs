using nietras.SeparatedValues;
using SwarmActors.Core.Runs;
using SwarmActors.Core.Setup;
using SwarmActors.Recording.Playback;

namespace SwarmActors.Recording.Export;

/// <summary>
/// Exports a run as CSV: a row for each moving body in each tick, in SI units. It streams, so memory does not grow with the run.
/// </summary>
public static class CsvExport
{
    private const string Decimals = "0.######";

    public static void Write(Scenario scenario, IEnumerable<Frame> frames, TextWriter output)
    {
        var labels = scenario
            .ListBodies()
            .Select(body => (Name: AsText(body.Name), Kind: body.Kind.ToString().ToLowerInvariant()))
            .ToArray();
        using var writer = Sep.New(',').Writer(options => options with { Escape = true }).To(output, leaveOpen: true);
        writer.Header.Add(["t", "name", "kind", "x", "y", "heading", "vx", "vy"]);
        foreach (var frame in frames)
        {
            for (var id = 0; id < frame.States.Length; id++)
            {
                if (frame.Notes.Absent.Contains(id))
                    continue;

                var (position, heading, velocity) = frame.States[id];
                using var row = writer.NewRow();
                row[0].Format(scenario.Rate.SecondsIn(frame.Tick), Decimals);
                row[1].Set(labels[id].Name);
                row[2].Set(labels[id].Kind);

                // The body was not seen, so its cells stay empty: an estimate could be mistaken for a measurement.
                if (!frame.Shows(scenario, id))
                {
                    row[[3, 4, 5, 6, 7]].Set(["", "", "", "", ""]);
                    continue;
                }

                row[3].Format(position.X, Decimals);
                row[4].Format(position.Y, Decimals);
                row[5].Format(heading, Decimals);
                row[6].Format(velocity.X, Decimals);
                row[7].Format(velocity.Y, Decimals);
            }
        }
    }

    /// <summary>
    /// A spreadsheet runs a cell that starts like a formula, even in quotes. A leading apostrophe keeps it text.
    /// </summary>
    public static string AsText(string cell) => cell.TrimStart() is ['=' or '+' or '-' or '@', ..] ? $"'{cell}" : cell;
}
