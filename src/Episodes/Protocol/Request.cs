using System.Text;
using System.Text.Json;
using SwarmActors.Core.Controllers;
using SwarmActors.Scenarios.Files;

namespace SwarmActors.Episodes.Protocol;

/// <summary>One line from a controller.</summary>
internal abstract record Request
{
    private const string Example = """Send one object on each line, such as {"op":"reset"} or {"op":"step","v":0.5,"w":0}""";
    private const int MaxQuoted = 60;

    private static readonly Dictionary<string, string[]> KeysByOp = new()
    {
        ["reset"] = ["op", "seed"],
        ["step"] = ["op", "v", "w", "sideways"],
        ["describe"] = ["op"],
        ["close"] = ["op"],
    };

    /// <summary>Never throws: what cannot be read is <see cref="Invalid"/>.</summary>
    public static Request Parse(ReadOnlyMemory<byte> line)
    {
        if (line.Length > LineReader.MaxBytes)
            return new Invalid($"this line is over {LineReader.MaxBytes:N0} bytes long. {Example}");

        line = line.Span.StartsWith(Encoding.UTF8.Preamble) ? line[Encoding.UTF8.Preamble.Length..] : line;
        try
        {
            using var document = JsonDocument.Parse(line);
            return From(document.RootElement);
        }
        catch (Exception error) when (error is JsonException or InvalidOperationException)
        {
            // Python writes NaN and Infinity, which JSON does not have. Invalid UTF-8 gives the second exception.
            var text = Encoding.UTF8.GetString(line.Span).Trim();
            return new Invalid(
                text.StartsWith('{')
                && text.Split([':', ',', '}', ' ', '-']).Any(word => word.ToLowerInvariant() is "nan" or "inf" or "infinity")
                    ? $"{Quoted(text)} has a number that is not finite. Check the controller's arithmetic."
                    : $"{(text == "" ? "an empty line" : Quoted(text))} is not JSON. {Example}"
            );
        }
    }

    private static Request From(JsonElement root)
    {
        if (root.ValueKind != JsonValueKind.Object || !root.TryGetProperty("op", out var given))
            return new Invalid($"{Quoted(root.GetRawText())} has no op. {Example}");

        var op = $"{given}";
        if (!KeysByOp.TryGetValue(op, out var keys))
        {
            return new Invalid(
                $"op is {Quoted(given.GetRawText())}, which is not known. {SpellingSuggester.Suggest(op, KeysByOp.Keys)}"
            );
        }

        foreach (var property in root.EnumerateObject())
        {
            if (!keys.Contains(property.Name))
            {
                return new Invalid(
                    $"{Quoted(property.Name)} is not a key of {op}. {SpellingSuggester.Suggest(property.Name, keys)}"
                );
            }
        }

        return op switch
        {
            "reset" => ResetFrom(root),
            "step" => StepFrom(root),
            "describe" => new Describe(),
            _ => new Close(),
        };
    }

    private static Request ResetFrom(JsonElement root) =>
        !root.TryGetProperty("seed", out var seed) || seed.ValueKind == JsonValueKind.Null ? new Reset(Seed: null)
        : seed.ValueKind == JsonValueKind.Number && seed.TryGetInt64(out var number) ? new Reset(number)
        : new Invalid($"seed is {Quoted(seed.GetRawText())}, but must be a whole number of at most 63 bits, such as 1.");

    private static Request StepFrom(JsonElement root)
    {
        string? error = null;
        var command = new ChairCommand(
            Number("v", isRequired: true),
            Number("w", isRequired: true),
            Number("sideways", isRequired: false)
        );
        return error is null ? new Step(command) : new Invalid(error);

        double Number(string key, bool isRequired)
        {
            if (!root.TryGetProperty(key, out var value))
                error ??= isRequired ? $"step has no {key}. Give v in m/s and w in rad/s." : null;
            else if (value.ValueKind == JsonValueKind.Number && value.TryGetDouble(out var number) && double.IsFinite(number))
                return number;
            else
                error ??= $"{key} is {Quoted(value.GetRawText())}, but must be a finite number.";
            return 0;
        }
    }

    private static string Quoted(string text) =>
        Problem.WithoutControlCharacters(
            text.Length > MaxQuoted ? $"{string.Concat(text.EnumerateRunes().Take(MaxQuoted))}…" : text
        );

    public sealed record Reset(long? Seed) : Request;

    public sealed record Step(ChairCommand Command) : Request;

    public sealed record Describe : Request;

    public sealed record Close : Request;

    /// <param name="Error">The cause and its remedy.</param>
    public sealed record Invalid(string Error) : Request;
}
