using SwarmActors.Recording.Verdicts;
using SwarmActors.Studies.Export;
using SwarmActors.Studies.Metrics;
using SwarmActors.Studies.Plots;

namespace SwarmActors.Studies.Reports;

/// <summary>The report on one run.</summary>
public static class RunReportPage
{
    private const int MaxRows = 100;

    public static string Of(MeasuredRun measured, PlotTracks tracks)
    {
        var (run, row, verdict) = measured;
        using var picture = new MemoryStream();
        new RunPicture(tracks, [PlotView.Paths, PlotView.SpaceTime])
            .ToFigure(millimetres: null)
            .Write(PictureFormat.Png, picture);
        var labels = row.Labels.Select(label => HtmlBuilder.Of($"<p>{label.Key}: <b>{label.Value}</b></p>"));
        var marks = row.MeasurementWarnings().Select(mark => HtmlBuilder.Of($"""<p class="marks">⚠ In this run, {mark}.</p>"""));
        return ReportHtml.Document(
            $"{row.Scenario}, seed {row.Seed}",
            $"""
            {VerdictBox(verdict)}
            <p>From {row.Source}, with the digest <code>{row.Digest}</code>.</p>
            {labels}{marks}{EncountersTable(run)}{ReportHtml.Table("Cues", MeasurementTables.Cues(run), MaxRows)}
            {ReportHtml.Picture(picture.ToArray(), "The paths from above, and with time upwards")}
            {(run.ChairSamples is [] ? null : WheelchairCharts(run))}
            {ReportHtml.MetricsTable("Metrics", Metric.All.Where(metric => row[metric.Key] is not null), $"<th></th>", metric =>
                [$"<td>{ReportHtml.Number(row[metric.Key])}</td>"]
            )}
            {ReportHtml.Table("Each car", MeasurementTables.Cars(run), MaxRows)}
            """
        );
    }

    private static HtmlBuilder VerdictBox(Verdict verdict)
    {
        var lines = verdict.Lines.Select(line =>
            HtmlBuilder.Of($"""<dt>{line.Label}</dt><dd class="{ClassOf(line.Level)}">{line.Text}</dd>""")
        );
        return $"""<section class="verdict {ClassOf(verdict.Level)}"><h2>{verdict.Headline}</h2><dl>{lines}</dl></section>""";

        static string ClassOf(VerdictLevel level) => $"{level}".ToLowerInvariant();
    }

    private static HtmlBuilder? EncountersTable(RunMeasurement run) =>
        run
            .Encounters.Meetings.Select(meeting =>
                HtmlBuilder.Of(
                    $"<tr><td>{meeting.Car}</td><td>{ReportHtml.Number(meeting.Asked)}</td><td>{ReportHtml.Number(meeting.Lead)}</td><td>{meeting.Missed ?? "no"}</td></tr>"
                )
            )
            .ToList()
            is [_, ..] rows
            ? HtmlBuilder.Of(
                $"""<h2>Encounters</h2><table class="text"><tr><th>Car</th><th>Lead asked, s</th><th>Achieved, s</th><th>Missed</th></tr>{rows}</table>"""
            )
            : null;

    private static HtmlBuilder WheelchairCharts(RunMeasurement run)
    {
        const string GapLabel = "Gap to the nearest car (m)";
        var samples = run.ChairSamples;
        var gap = ReportCharts.OverTime(
            samples,
            sample => sample.Gap,
            GapLabel,
            [ProximityMetrics.Intimate, ProximityMetrics.Personal]
        );
        var histogram = ReportCharts.Histogram([.. samples.Select(sample => sample.Gap).OfType<double>()], GapLabel);
        var speed = ReportCharts.OverTime(samples, sample => sample.Speed, "Speed (m/s)", []);
        return $"""
            <h2>The wheelchair{(run.Events.HasChairArrived ? ", until it reached its goal" : "")}</h2><div class="plots">
            {ReportHtml.Picture(gap, "The gap to the nearest car over time")}
            {ReportHtml.Picture(histogram, "The distribution of that gap")}
            {ReportHtml.Picture(speed, "The speed over time")}
            </div>
            """;
    }
}
