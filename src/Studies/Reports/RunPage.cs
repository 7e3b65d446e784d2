using SwarmActors.Studies.Metrics;
using SwarmActors.Studies.Plots;
using SwarmActors.Studies.Tables;

namespace SwarmActors.Studies.Reports;

/// <summary>The report on one run.</summary>
public static class RunPage
{
    public static string Of(Row row, Measurement run, Tracks tracks)
    {
        using var picture = new MemoryStream();
        new RunPicture(tracks, [PlotView.Paths, PlotView.SpaceTime]).WritePng(picture);
        var labels = row.Labels.Select(label => Html.Of($"<p>{label.Key}: <b>{label.Value}</b></p>"));
        var marks = row.Marks().Select(mark => Html.Of($"""<p class="marks">⚠ In this run, {mark}.</p>"""));
        return Page.Around(
            $"{row.Scenario}, seed {row.Seed}",
            $"""
            <p>Outcome: <b>{row.Outcome}</b>, after {Page.Number(
                run.Scenario.Rate.SecondsIn(run.Summary.Tally.Ticks)
            )} s. From {row.Source}, with the digest <code>{row.Digest}</code>.</p>
            {labels}{marks}{Meetings(run)}
            {Page.Picture(picture.ToArray(), "The paths from above, and with time upwards")}
            {(run.Glimpses is [] ? null : Ride(run))}
            {Page.Metrics([row], $"<th></th>", metric => [$"<td>{Page.Number(row[metric.Key])}</td>"])}
            """
        );
    }

    private static Html? Meetings(Measurement run) =>
        run
            .Encounters.Meetings.Select(meeting =>
                Html.Of(
                    $"<tr><td>{meeting.Car}</td><td>{Page.Number(meeting.Asked)}</td><td>{Page.Number(meeting.Lead)}</td><td>{meeting.Missed ?? "no"}</td></tr>"
                )
            )
            .ToList()
            is [_, ..] rows
            ? Html.Of(
                $"""<h2>Encounters</h2><table class="text"><tr><th>Car</th><th>Lead asked, s</th><th>Achieved, s</th><th>Missed</th></tr>{rows}</table>"""
            )
            : null;

    private static Html Ride(Measurement run) =>
        $"""
            <h2>The wheelchair</h2><div class="plots">
            {Page.Picture(
                Charts.OverTime(
                    run.Glimpses,
                    chairSample => chairSample.Gap,
                    "Gap to the nearest car (m)",
                    [ProximityMetrics.Intimate, ProximityMetrics.Personal]
                ),
                "The gap to the nearest car over time"
            )}
            {Page.Picture(
                Charts.Shares([.. run.Glimpses.Select(chairSample => chairSample.Gap).OfType<double>()], "Gap to the nearest car (m)"),
                "The distribution of that gap"
            )}
            {Page.Picture(Charts.OverTime(run.Glimpses, chairSample => chairSample.Speed, "Speed (m/s)", []), "The speed over time")}
            </div>
            """;
}
