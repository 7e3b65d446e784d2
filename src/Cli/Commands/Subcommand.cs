using System.CommandLine;
using System.CommandLine.Parsing;
using SwarmActors.Cli.Output;
using SwarmActors.Scenarios.Files;

namespace SwarmActors.Cli.Commands;

/// <summary>A subcommand, with the options that several of them share.</summary>
internal abstract class Subcommand : Command
{
    protected Subcommand(string name, string description, Terminal terminal)
        : base(name, description)
    {
        Terminal = terminal;
        SetAction(ExecuteAsync);
    }

    protected Terminal Terminal { get; }

    protected Option<bool> Json { get; } =
        new("--json") { Description = "Print one JSON object, and nothing else, on standard output." };

    protected Option<bool> Force { get; } = new("--force") { Description = "Replace the output file if it exists." };

    protected Argument<string> RunFile { get; } = new("RUN.db") { Description = "A file that `swarm run` wrote." };

    /// <summary>An option that takes a number within bounds.</summary>
    public static Option<double?> Number(
        string name,
        string helpName,
        string description,
        double min,
        double max,
        bool isWhole = false
    ) =>
        new(name)
        {
            Description = description,
            HelpName = helpName,
            CustomParser = given =>
            {
                var text = given.Tokens[0].Value;
                if (
                    NumberParser.Lone(text) is { } number
                    && number >= min
                    && number <= max
                    && (!isWhole || double.IsInteger(number))
                )
                {
                    return number;
                }
                given.AddError(
                    $"{name} is {text}, but must be a {(isWhole ? "whole " : "")}number from {min:0.###} to {max:0.###}."
                );
                return null;
            },
        };

    /// <summary>An option that takes one of a list of values, in any letter case.</summary>
    public static Option<string> Choice(string name, string description, ImmutableArray<string> choices) =>
        new(name)
        {
            Description = description,
            HelpName = string.Join('|', choices),
            CompletionSources = { choices.ToArray() },
            CustomParser = given =>
            {
                var text = given.Tokens[0].Value;
                var choice = choices.FirstOrDefault(known => known.Equals(text, StringComparison.OrdinalIgnoreCase));
                if (choice is null)
                    given.AddError($"{name} is {text}, which is not known. {SpellingSuggester.Suggest(text, choices)}");

                return choice;
            },
        };

    protected static bool IsGiven(ParseResult args, Symbol symbol) =>
        args.GetResult(symbol) is OptionResult { Implicit: false } or ArgumentResult { Tokens.Count: > 0 };

    /// <returns>The exit status.</returns>
    protected abstract Task<int> ExecuteAsync(ParseResult args, CancellationToken stop);

    /// <summary>Adds arguments and options to the command.</summary>
    protected void Takes(params Symbol[] symbols)
    {
        foreach (var argument in symbols.OfType<Argument>())
            Add(argument);
        foreach (var option in symbols.OfType<Option>())
            Add(option);
    }
}
