using System.Globalization;
using System.Text.RegularExpressions;

namespace SwarmActors.Scenarios.Files;

/// <summary>The one place where what someone typed or saved becomes a number, whatever this computer's language.</summary>
public static partial class NumberParser
{
    /// <summary>A finite number, written with a decimal point or a decimal comma.</summary>
    public static double? Parse(string text) =>
        double.TryParse(Plain(text), NumberStyles.Float, CultureInfo.InvariantCulture, out var number) && double.IsFinite(number)
            ? number
            : null;

    /// <summary>The same for one that stands alone, where nothing tells what its comma means.</summary>
    public static double? Lone(string text) => MayBeThousands(text) ? null : Parse(text);

    public static long? Whole(string text) =>
        !MayBeThousands(text) && long.TryParse(Plain(text), NumberStyles.Float, CultureInfo.InvariantCulture, out var number)
            ? number
            : null;

    /// <summary>A whole number in digits alone. Where commas and dots separate things, as in a list or a path, nothing else is safe.</summary>
    public static long? Digits(string text) =>
        long.TryParse(Plain(text), NumberStyles.Integer, CultureInfo.InvariantCulture, out var number) ? number : null;

    private static string Plain(string text) => text.Replace(',', '.').Replace('−', '-');

    /// <summary>Whether its comma could as well separate thousands, as in 1,500.</summary>
    private static bool MayBeThousands(string text) => Thousands().IsMatch(text);

    [GeneratedRegex("^[-+−]?[1-9][0-9]{0,2},[0-9]{3}$")]
    private static partial Regex Thousands();
}
