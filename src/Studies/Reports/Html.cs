using System.Globalization;
using System.Net;
using System.Runtime.CompilerServices;
using System.Text;

namespace SwarmActors.Studies.Reports;

/// <summary>
/// HTML that is built from interpolated strings. Every interpolated value is escaped, unless it is itself an <see cref="Html"/>.
/// </summary>
[InterpolatedStringHandler]
internal sealed class Html(int literalLength, int formattedCount)
{
    private readonly StringBuilder _text = new(literalLength + 16 * formattedCount);

    public static Html Of(Html markup) => markup;

    public void AppendLiteral(string markup) => _text.Append(markup);

    public void AppendFormatted(Html? markup) => _text.Append(markup?._text);

    public void AppendFormatted(IEnumerable<Html?> parts) => parts.ToList().ForEach(AppendFormatted);

    public void AppendFormatted(string? text) => _text.Append(WebUtility.HtmlEncode(text));

    public void AppendFormatted(long number) => _text.Append(number.ToString(CultureInfo.InvariantCulture));

    public override string ToString() => _text.ToString();
}
