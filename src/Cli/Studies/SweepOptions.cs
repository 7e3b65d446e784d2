using System.Text.RegularExpressions;
using SwarmActors.Scenarios.Files;
using SwarmActors.Studies.Sweeps;

namespace SwarmActors.Cli.Studies;

/// <summary>Parses the lists of <c>--seeds</c> and <c>--vary</c>.</summary>
internal static partial class SweepOptions
{
    public const int MaxRuns = 1_000_000;

    /// <param name="text">Such as <c>1..30</c> or <c>1,5,10..12</c>.</param>
    public static ImmutableArray<long> Seeds(string text)
    {
        var seeds = new List<long>();
        var hasThousands = ThousandsSeparator().IsMatch(text);
        foreach (var ends in text.Split(',').Select(part => part.Split("..").Select(NumberParser.Digits).ToArray()))
        {
            if (
                ends.Length > 2
                || hasThousands
                || (ends[0], ends[^1]) is not ({ } from, { } to)
                || from > to
                || (Int128)to - from + seeds.Count >= MaxRuns
            )
            {
                throw new BadInputException(
                    $"--seeds {text}",
                    $"this is not a list of up to {MaxRuns:N0} whole numbers. Write, for example, 1..30 or 1,5,9, in plain digits and with the lower end first."
                );
            }

            seeds.AddRange(Enumerable.Range(0, (int)(to - from) + 1).Select(step => from + step));
        }

        return [.. seeds.Distinct()];
    }

    /// <param name="texts">Each such as <c>defaults.speed=0.4,0.8</c> or <c>cars.red.start=[0,1],[0,2]</c>.</param>
    public static ImmutableArray<SweepFactor> Factors(IEnumerable<string> texts)
    {
        ImmutableArray<SweepFactor> factors = [];
        foreach (var text in texts)
        {
            if (
                text.Split('=', 2, StringSplitOptions.TrimEntries) is not [{ Length: > 0 } key, var list]
                || SplitList(list).Contains("")
            )
            {
                throw new BadInputException(
                    $"--vary {text}",
                    "this is not KEY=A,B. Write, for example, --vary defaults.speed=0.4,0.8"
                );
            }

            var isSeed = key.Equals("seed", StringComparison.OrdinalIgnoreCase);
            if (isSeed || factors.Any(factor => factor.Key.Equals(key, StringComparison.OrdinalIgnoreCase)))
            {
                throw new BadInputException(
                    $"--vary {text}",
                    isSeed ? "seeds are given by --seeds." : "this key is varied twice. List all its values in one."
                );
            }

            factors = factors.Add(new SweepFactor(key, [.. SplitList(list).Distinct()]));
        }

        return factors;
    }

    /// <summary>Matches 1,000 and 1..1,500, where the comma is probably a thousands separator and not a list.</summary>
    [GeneratedRegex(@"(?<![0-9])([1-9][0-9]{0,2})(,0[0-9]{2}|\.\.\1,[0-9]{3})(?![0-9])")]
    private static partial Regex ThousandsSeparator();

    /// <summary>Splits at the commas that are outside brackets and quotes.</summary>
    private static List<string> SplitList(string list)
    {
        var items = new List<string>();
        var start = 0;
        var depth = 0;
        var quote = '\0';
        foreach (var (index, character) in $"{list},".Index())
        {
            if (quote != 0 || (character is '"' or '\'' && list[start..index].TrimEnd() is [] or [.., '[' or '{' or ':' or ',']))
            {
                quote =
                    quote == 0 ? character
                    : character == quote ? '\0'
                    : quote;
            }
            else
            {
                depth +=
                    character is '[' or '{' ? 1
                    : character is ']' or '}' ? -1
                    : 0;
            }

            if (index == list.Length || (character == ',' && depth <= 0 && quote == 0))
            {
                items.Add(list[start..index].Trim());
                start = index + 1;
            }
        }

        return items;
    }
}
