using SwarmActors.Core.Behaviours;
using SwarmActors.Scenarios;
using SwarmActors.Studies.Plots;
using SwarmActors.Studies.Reports;

namespace SwarmActors.Studies.Validation;

/// <summary>A crowd's validation as one page.</summary>
public static class ValidationPage
{
    public static string Of(ImmutableArray<CrowdCheck> checks, BehaviourSpec behaviour, long seed)
    {
        var rows = checks.Select(check =>
            HtmlBuilder.Of(
                $"""<tr><th scope="row">{check.Label}</th><td>{ReportHtml.Number(check.Value)}</td><td>{RangeOf(check)}</td><td>{(check.Holds ? "yes" : "⚠ no")}</td></tr>"""
            )
        );
        var weidmann = Enumerable.Range(3, 48).Select(tenths => (tenths / 10.0, CrowdTracks.WeidmannSpeed(tenths / 10.0)));
        var speeds = ReportCharts.AgainstRanges(
            "Speed (m/s), beside Weidmann's",
            "people per m²",
            PointsOf(CrowdValidation.SpeedCase),
            weidmann
        );
        var flows = ReportCharts.AgainstRanges(
            "People per metre and second",
            "width of the door (m)",
            PointsOf(CrowdValidation.FlowCase),
            []
        );
        return ReportHtml.Document(
            $"Validation of {behaviour.Model}",
            $"""
            <p>{checks.Count(check => check.Holds)} of {checks.Length} checks hold, on seed {seed}.</p>
            <div class="wide"><table><thead><tr><th></th><th>Measured</th><th>Expected</th><th>Holds</th></tr></thead><tbody>{rows}</tbody></table></div>
            <div class="plots">{ReportHtml.Picture(speeds, "Speed against density")}{ReportHtml.Picture(
                flows,
                "Flow against the door's width"
            )}</div>
            <h2>The behaviour</h2><pre>{BehaviourSource.Fragment(behaviour)}</pre>
            """,
            $"People are discs of radius {CrowdScene.Radius} m that walk at {CrowdScene.FreeSpeed} m/s on average, with the guard on. In the plots, dots are measured and bars are expected."
        );

        IEnumerable<(double, double, double, double)> PointsOf(string name) =>
            from check in checks
            where check.Case == name && check.Value is not null
            select (check.Setting ?? 0, check.Value ?? 0, check.Least, check.Most);
    }

    public static string RangeOf(CrowdCheck check) =>
        check.Least == check.Most
            ? ReportHtml.Number(check.Least)
            : $"{ReportHtml.Number(check.Least)} to {ReportHtml.Number(check.Most)}";
}
