using System.CommandLine;
using System.CommandLine.Completions;
using SwarmActors.Cli.Output;
using SwarmActors.Core.Behaviours;
using SwarmActors.Core.Setup;
using SwarmActors.Scenarios;
using SwarmActors.Scenarios.Editing;
using SwarmActors.Scenarios.Labs;
using SwarmActors.Studies.Drives;

namespace SwarmActors.Cli.Commands;

/// <summary>A scenario as the command line gave it.</summary>
/// <param name="Source">Its text, with the command line's changes noted below.</param>
/// <param name="Files">Every file that went into it.</param>
internal sealed record ScenarioArguments(
    LoadedScenario Loaded,
    BehaviourCatalogue Behaviours,
    string Source,
    ImmutableArray<string> Files
)
{
    public required ScenarioDraft Draft { get; init; }

    /// <summary>Reads the scenario again, with another seed.</summary>
    public required Func<long, Scenario> WithSeed { get; init; }

    /// <summary>Adds a lab file to the source text and to the files.</summary>
    public ScenarioArguments WithLab(LabFile lab) =>
        this with
        {
            Source = Source + lab.AsComment(),
            Files = [.. Files, .. lab.Files],
        };
}

/// <summary>The part of a command line that names a scenario and changes it.</summary>
internal sealed class ScenarioOptions(bool isOptional = false)
{
    private readonly Argument<string> _name = NameArgument("A scenario file, or the name of a built-in.", isOptional);
    private readonly Option<string> _seed = new("--seed")
    {
        Description = "Use this seed instead of the scenario's.",
        HelpName = "N",
    };
    private readonly Option<string[]> _set = SetOption();

    private readonly Option<string[]> _label = new("--label")
    {
        Description = "Label the run, such as participant=P07 or condition=dense. May be repeated.",
        HelpName = "NAME=TEXT",
    };

    public PluginOption Plugins { get; } = new();

    public Symbol[] Symbols => [.. Changes, Plugins.Option];

    /// <summary>The symbols that determine the scenario: all but <c>--plugin</c>.</summary>
    public Symbol[] Changes => [_name, _seed, _set, _label];

    /// <summary>The symbols without <c>--seed</c>, for a command that has its own option for seeds.</summary>
    public Symbol[] Unseeded => [_name, _set, _label, Plugins.Option];

    public string[] SettingsIn(ParseResult args) => args.GetValue(_set) ?? [];

    public bool IsGiven(ParseResult args) => args.GetValue(_name) is not null;

    // Without a HelpName, the help would list every completion.
    public static Argument<string> NameArgument(string description, bool isOptional) =>
        new("SCENARIO")
        {
            Description = description,
            HelpName = "SCENARIO",
            Arity = isOptional ? ArgumentArity.ZeroOrOne : ArgumentArity.ExactlyOne,
            CompletionSources = { BuiltIns },
        };

    public static IEnumerable<CompletionItem> BuiltIns(CompletionContext _) =>
        BuiltInScenarios.Names.Select(name => new CompletionItem(name));

    public static Option<string[]> SetOption() =>
        new("--set")
        {
            Description = "Change a setting, such as defaults.speed=0.8 or cars.red.start=[0,2]. May be repeated.",
            HelpName = "KEY=VALUE",
            Arity = ArgumentArity.OneOrMore,
        };

    /// <summary>
    /// Loads in the background, because checking a large map or crowd takes a while. Loading writes nothing, so a stop does not
    /// wait for it.
    /// </summary>
    public async Task<ScenarioArguments> LoadAsync(ParseResult args, Terminal terminal, CancellationToken stop)
    {
        var loading = Task.Run(() => Load(args, terminal), stop).WaitAsync(stop);
        await terminal.WhileAsync(loading, () => $"checking {args.GetRequiredValue(_name)}");
        return await loading;
    }

    /// <summary>The scenario's source, and the command line's overrides except the seed.</summary>
    public (ScenarioSource Source, string[] Overrides) Open(ParseResult args, Terminal terminal)
    {
        var name = args.GetRequiredValue(_name);
        var source = ScenarioSource.Open(name) with { Runs = new RunDriveReader() };
        if (source.File != name && File.Exists(source.File))
            terminal.Warn(name, $"this is the built-in. For the file here, write {source.File}.");

        return (source, [.. SettingsIn(args), .. (args.GetValue(_label) ?? []).Select(ScenarioSource.Labelling)]);
    }

    private ScenarioArguments Load(ParseResult args, Terminal terminal)
    {
        var (source, overrides) = Open(args, terminal);
        var seed = args.GetValue(_seed);
        var behaviours = Plugins.Load(args, terminal);
        var loaded = source.Load(overrides, behaviours, seed);
        terminal.Report(loaded.Warnings);
        return new ScenarioArguments(
            loaded,
            behaviours,
            source.TextWith(overrides, seed),
            [args.GetRequiredValue(_name), .. loaded.Files, .. Plugins.FilesIn(args)]
        )
        {
            Draft = new ScenarioDraft(source, seed is null ? overrides : [.. overrides, $"seed={seed}"], loaded, behaviours),
            WithSeed = other => source.Load(overrides, behaviours, $"{other}").Scenario,
        };
    }
}
