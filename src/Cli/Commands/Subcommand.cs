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
        double least,
        double most,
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
                    && number >= least
                    && number <= most
                    && (!isWhole || double.IsInteger(number))
                )
                {
                    return number;
                }
                given.AddError(
                    $"{name} is {text}, but must be a {(isWhole ? "whole " : "")}number from {least:0.###} to {most:0.###}."
                );
                return null;
            },
        };

    /// <summary>An option that takes one of some words, in any letter case.</summary>
    public static Option<string> Choice(string name, string description, ImmutableArray<string> words) =>
        new(name)
        {
            Description = description,
            HelpName = string.Join('|', words),
            CompletionSources = { words.ToArray() },
            CustomParser = given =>
            {
                var text = given.Tokens[0].Value;
                var word = words.FirstOrDefault(known => known.Equals(text, StringComparison.OrdinalIgnoreCase));
                if (word is null)
                    given.AddError($"{name} is {text}, which is not known. {SpellingSuggester.Suggest(text, words)}");

                return word;
            },
        };

    protected static bool IsGiven(ParseResult args, Symbol symbol) =>
        args.GetResult(symbol) is OptionResult { Implicit: false } or ArgumentResult { Tokens.Count: > 0 };

    /// <returns>The exit status.</returns>
    protected abstract Task<int> ExecuteAsync(ParseResult args, CancellationToken stop);

    protected void Takes(params Symbol[] symbols)
    {
        foreach (var argument in symbols.OfType<Argument>())
            Add(argument);
        foreach (var option in symbols.OfType<Option>())
            Add(option);
    }
}
