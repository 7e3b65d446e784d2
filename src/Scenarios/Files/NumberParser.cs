using System.Globalization;
using System.Text.RegularExpressions;

namespace SwarmActors.Scenarios.Files;

/// <summary>Parses every number in user input, independently of this computer's locale.</summary>
public static partial class NumberParser
{
    /// <summary>A finite number, written with a decimal point or a decimal comma.</summary>
    public static double? Parse(string text) =>
        double.TryParse(Normalise(text), NumberStyles.Float, CultureInfo.InvariantCulture, out var number)
        && double.IsFinite(number)
            ? number
            : null;

    /// <summary>
    /// The same for a number with no context, where a comma that may separate thousands is ambiguous and gives null.
    /// </summary>
    public static double? Lone(string text) => MayBeThousands(text) ? null : Parse(text);

    public static long? Whole(string text) =>
        !MayBeThousands(text) && long.TryParse(Normalise(text), NumberStyles.Float, CultureInfo.InvariantCulture, out var number)
            ? number
            : null;

    /// <summary>
    /// A whole number in digits alone. Where commas and dots separate things, as in a list or a path, nothing else is safe.
    /// </summary>
    public static long? Digits(string text) =>
        long.TryParse(Normalise(text), NumberStyles.Integer, CultureInfo.InvariantCulture, out var number) ? number : null;

    private static string Normalise(string text) => text.Replace(',', '.').Replace('−', '-');

    /// <summary>Whether its comma could as well separate thousands, as in 1,500.</summary>
    private static bool MayBeThousands(string text) => Thousands().IsMatch(text);

    [GeneratedRegex("^[-+−]?[1-9][0-9]{0,2},[0-9]{3}$")]
    private static partial Regex Thousands();
}
