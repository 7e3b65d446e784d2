using System.Globalization;
using SwarmActors.Recording.Export.Tables;
using SwarmActors.Studies.Metrics;

namespace SwarmActors.Studies.Reports;

/// <summary>The HTML that the one-run and the comparison report share. A report is a single file with no script.</summary>
internal static class ReportHtml
{
    /// <param name="footer">Null for the note on how a run's figures are measured.</param>
    public static string Document(string title, HtmlBuilder body, string? footer = null)
    {
        footer ??=
            "Figures are of the wheelchair, from the start until it reaches its goal, unless they name the cars. Gaps are from surface to surface. "
            + $"Positions pass a Gaussian filter of σ = {Number(GaussianSmoother.Sigma)} s before speed, acceleration, jerk and path length are taken from them.";
        using var sheet = new StreamReader(
            typeof(ReportHtml).Assembly.GetManifestResourceStream("report.css") ?? throw new FileNotFoundException("report.css")
        );
        var style = new HtmlBuilder(0, 0);
        style.AppendLiteral(sheet.ReadToEnd());
        return HtmlBuilder
            .Of(
                $"""
                <!doctype html>
                <html lang="en">
                <meta charset="utf-8">
                <meta name="viewport" content="width=device-width, initial-scale=1">
                <meta http-equiv="Content-Security-Policy" content="default-src 'none'; img-src data:; style-src 'unsafe-inline'">
                <title>{title}</title>
                <style>{style}</style>
                <h1>{title}</h1>
                {body}
                <footer>{footer}</footer>
                </html>

                """
            )
            .ToString();
    }

    public static HtmlBuilder Picture(byte[] png, string description) =>
        $"""<img alt="{description}" src="data:image/png;base64,{Convert.ToBase64String(png)}">""";

    /// <summary>A row for each metric, under the name of its group.</summary>
    public static HtmlBuilder MetricsTable(
        string title,
        IEnumerable<Metric> metrics,
        HtmlBuilder head,
        Func<Metric, IEnumerable<HtmlBuilder>> cells
    )
    {
        var groups =
            from metric in metrics
            group HtmlBuilder.Of(
                $"""<tr><th scope="row">{metric.Label} <code>{metric.Key}</code></th>{cells(metric)}<td class="unit">{metric.Unit}</td></tr>"""
            ) by metric.Group into @group
            select HtmlBuilder.Of(
                $"""<tbody><tr><th class="group">{@group.Key}</th><td class="group" colspan="99"></td></tr>{@group}</tbody>"""
            );
        return $"""<h2>{title}</h2><div class="wide metrics"><table><thead><tr><th></th>{head}<th></th></tr></thead>{groups}</table></div>""";
    }

    /// <summary>A table without its empty columns.</summary>
    public static HtmlBuilder Table(string title, Table table, int maxRows)
    {
        var rows = table.Rows.Take(maxRows + 1).ToList();
        var shown = table.Columns.Index().Where(column => rows.Exists(row => row[column.Index] != default)).ToList();
        var head = shown.Select(column =>
            HtmlBuilder.Of(
                $"""<th title="{column.Item.Description}">{column.Item.Name.Replace('_', ' ')}<br><small>{column.Item.Unit}</small></th>"""
            )
        );
        var body = rows.Take(maxRows)
            .Select(row =>
                HtmlBuilder.Of(
                    $"<tr>{shown.Select(column => HtmlBuilder.Of($"<td>{row[column.Index].Text ?? Number(row[column.Index].Number)}</td>"))}</tr>"
                )
            );
        var more = rows.Count > maxRows ? "`swarm export` has the rest." : "";
        return rows is []
            ? HtmlBuilder.Of($"")
            : HtmlBuilder.Of(
                $"""<h2>{title}</h2><div class="wide"><table class="text"><tr>{head}</tr>{body}</table></div>{more}"""
            );
    }

    /// <summary>As journals print it.</summary>
    public static string PValue(double p) => p < 0.001 ? "p < 0.001" : $"p = {p:0.000}";

    /// <summary>To the place of its margin's second significant figure.</summary>
    public static string Number(double? value, double? margin) =>
        value is { } number && margin > 0 && Math.Clamp(1 - (int)Math.Floor(Math.Log10(margin.Value)), 0, 4) is var places
            ? (Math.Round(number, places) + 0.0).ToString($"N{places}", CultureInfo.InvariantCulture).Replace('-', '−')
            : Number(value);

    /// <summary>To three significant figures, but whole numbers in full.</summary>
    public static string Number(double? value) =>
        value is not { } number
            ? "–"
            : (
                Math.Round(
                    number,
                    Math.Abs(number) < 1e-6 ? 0 : Math.Clamp(2 - (int)Math.Floor(Math.Log10(Math.Abs(number))), 0, 4)
                ) + 0.0
            )
                .ToString("#,0.####", CultureInfo.InvariantCulture)
                .Replace('-', '−');
}
