using System.Globalization;
using System.Text.RegularExpressions;

namespace SwarmActors.Scenarios.Files;

/// <summary>The one place where what someone typed or saved becomes a number, whatever this computer's language.</summary>
internal static partial class Numeral
{
    /// <summary>A finite number, written with a decimal point or a decimal comma.</summary>
    public static double? Parse(string text) =>
        double.TryParse(
            text.Replace(',', '.').Replace('−', '-'),
            NumberStyles.Float,
            CultureInfo.InvariantCulture,
            out var number
        ) && double.IsFinite(number)
            ? number
            : null;

    /// <summary>Whether its comma could as well separate thousands, as in 1,500.</summary>
    public static bool MayBeThousands(string text) => Thousands().IsMatch(text);

    [GeneratedRegex("^[-+−]?[1-9][0-9]{0,2},[0-9]{3}$")]
    private static partial Regex Thousands();
}
