using System.CommandLine;
using SwarmActors.Cli.Output;
using SwarmActors.Scenarios;
using SwarmActors.Scenarios.Files;

namespace SwarmActors.Cli.Commands;

/// <summary>The part of a command line that names a scenario and changes it.</summary>
internal sealed class ScenarioInput
{
    private readonly Argument<string> _name = new("SCENARIO") { Description = "A scenario file, or the name of a built-in." };
    private readonly Option<string> _seed = new("--seed") { Description = "Use this seed instead of the scenario's.", HelpName = "N" };
    private readonly Option<string[]> _set = new("--set")
    {
        Description = "Change a setting, such as defaults.speed=0.8 or cars.red.start=[0,2]. May be repeated.",
        HelpName = "KEY=VALUE",
        Arity = ArgumentArity.OneOrMore,
    };

    public Symbol[] Symbols => [_name, _seed, _set];

    public string NameIn(ParseResult args) => args.GetRequiredValue(_name);

    /// <summary>The scenario, and its text with the changes noted below it.</summary>
    public (LoadedScenario Loaded, string Source) Load(ParseResult args, Terminal terminal)
    {
        var name = NameIn(args);
        var source = ScenarioSource.Open(name);
        if (source.File != name && File.Exists(source.File))
            terminal.Report([new Problem(new Location(name), $"this is the built-in. For the file here, write {source.File}.", IsWarning: true)]);

        var (overrides, seed) = (args.GetValue(_set) ?? [], args.GetValue(_seed));
        var loaded = source.Load(overrides, seed: seed);
        terminal.Report(loaded.Warnings);
        var changes = overrides.Select(change => $"--set {change}").Concat(seed is null ? [] : [$"--seed {seed}"]);
        return (loaded, source.Text + string.Concat(changes.Select(change => $"\n# {change.ReplaceLineEndings(" ")}")));
    }
}
