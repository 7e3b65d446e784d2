using System.Globalization;
using System.Net;
using System.Runtime.CompilerServices;
using System.Text;

namespace SwarmActors.Studies.Reports;

/// <summary>
/// HTML that is built from interpolated strings. Every interpolated value is escaped, unless it is itself an <see cref="HtmlBuilder"/>.
/// </summary>
[InterpolatedStringHandler]
internal sealed class HtmlBuilder(int literalLength, int formattedCount)
{
    private readonly StringBuilder _text = new(literalLength + 16 * formattedCount);

    public static HtmlBuilder Of(HtmlBuilder markup) => markup;

    public void AppendLiteral(string markup) => _text.Append(markup);

    public void AppendFormatted(HtmlBuilder? markup) => _text.Append(markup?._text);

    public void AppendFormatted(IEnumerable<HtmlBuilder?> parts) => parts.ToList().ForEach(AppendFormatted);

    public void AppendFormatted(string? text) => _text.Append(WebUtility.HtmlEncode(text));

    public void AppendFormatted(long number) => _text.Append(number.ToString(CultureInfo.InvariantCulture));

    public override string ToString() => _text.ToString();
}
