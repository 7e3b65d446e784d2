using System.CommandLine;
using SwarmActors.Core.Behaviours;
using SwarmActors.Scenarios;

namespace SwarmActors.Cli.Studies;

/// <summary>The options that name one behaviour and its parameters.</summary>
/// <param name="verb">What the command does with it.</param>
internal sealed class BehaviourOptions(string verb)
{
    private readonly Option<string> _model = new("--behaviour")
    {
        Description = $"The behaviour to {verb}. Default: pedestrian",
        HelpName = "NAME",
    };
    private readonly Option<string[]> _set = new("--set")
    {
        Description = "Change one of its parameters, such as space=0.3. May be repeated.",
        HelpName = "KEY=VALUE",
    };

    public Symbol[] Symbols => [_model, _set];

    public BehaviourSpec Read(ParseResult args, BehaviourCatalogue behaviours) =>
        BehaviourSource.Read(args.GetValue(_model), args.GetValue(_set) ?? [], behaviours);
}
