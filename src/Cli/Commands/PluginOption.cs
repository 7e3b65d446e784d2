using System.CommandLine;
using System.Reflection;
using SwarmActors.Cli.Output;
using SwarmActors.Core.Behaviours;
using SwarmActors.Core.Controllers;
using SwarmActors.Scenarios.Files;

namespace SwarmActors.Cli.Commands;

/// <summary>
/// The <c>--plugin</c> option. Code is loaded only from the command line, so opening a scenario or a run never runs any.
/// </summary>
internal sealed class PluginOption
{
    private (ParseResult Args, BehaviourCatalogue Catalogue)? _loaded;

    public Option<string[]> Option { get; } =
        new("--plugin")
        {
            Description = "Add the behaviours and assists in this assembly. May be repeated.",
            HelpName = "FILE.dll",
            Arity = ArgumentArity.OneOrMore,
        };

    /// <summary>A hash of the plug-in files, which changes when one of them is rebuilt.</summary>
    public string Fingerprint(ParseResult args) =>
        string.Join(' ', FilesIn(args).Select(file => System.IO.Hashing.XxHash3.HashToUInt64(File.ReadAllBytes(file))));

    public string[] FilesIn(ParseResult args) => args.GetValue(Option) ?? [];

    /// <summary>The built-in models and the plug-ins'. A command line's files are loaded once.</summary>
    public BehaviourCatalogue Load(ParseResult args, Terminal terminal)
    {
        if (_loaded is var (loadedFor, loaded) && loadedFor == args)
            return loaded;

        var log = new PluginExceptionLog(terminal.Error);
        var catalogue = BehaviourCatalogue.BuiltIn;
        foreach (var file in FilesIn(args))
        {
            var (behaviours, assists) = ModelsIn(file, log);
            foreach (var model in behaviours)
            {
                RequireNewName(file, "a behaviour", model.Name, catalogue.Models.Select(known => known.Name));
                catalogue = catalogue with { Models = catalogue.Models.Add(log.Wrap(model, file)) };
            }

            foreach (var model in assists)
            {
                RequireNewName(file, "an assist", model.Name, catalogue.Assists.Select(known => known.Name).Append("none"));
                catalogue = catalogue with { Assists = catalogue.Assists.Add(log.Wrap(model, file)) };
            }
        }

        _loaded = (args, catalogue);
        return catalogue;
    }

    private static void RequireNewName(string file, string what, string name, IEnumerable<string> known)
    {
        if (known.Contains(name, StringComparer.OrdinalIgnoreCase))
            throw new BadInputException(file, $"there is {what} called {name} already. Give this one another name.");
    }

    private static List<TModel> ModelsOf<TPlugin, TModel>(Assembly assembly, Func<TPlugin, TModel?> modelOf) =>
        [
            .. from type in assembly.GetExportedTypes()
            where type.IsAssignableTo(typeof(TPlugin)) && !type.IsAbstract
            orderby type.FullName
            select modelOf((TPlugin)Activator.CreateInstance(type)!)
                ?? throw new InvalidOperationException($"{type.Name}.Model is null"),
        ];

    private static (List<BehaviourModel> Behaviours, List<ControllerModel> Assists) ModelsIn(string file, PluginExceptionLog log)
    {
        if (!File.Exists(file))
            throw new BadInputException(file, "there is no such file. Give the .dll that building your plug-in made.");

        List<BehaviourModel> behaviours;
        List<ControllerModel> assists;
        try
        {
            var assembly = Assembly.LoadFrom(Path.GetFullPath(file));
            behaviours = ModelsOf(assembly, (IBehaviourPlugin plugin) => plugin.Model);
            assists = ModelsOf(assembly, (IAssistPlugin plugin) => plugin.Model);
        }
        catch (BadImageFormatException)
        {
            throw new BadInputException(file, "this is not a .NET assembly. Give the .dll that building your plug-in made.");
        }
        catch (Exception error)
        {
            log.Print(error.GetBaseException(), file, "loading it");
            var cause = error.GetBaseException().Message.Trim().TrimEnd('.');
            throw new BadInputException(
                file,
                $"this plug-in cannot be loaded: {cause}. Fix that, and build it against this version."
            );
        }

        return behaviours.Count + assists.Count > 0
            ? (behaviours, assists)
            : throw new BadInputException(
                file,
                $"this has no public class that implements {nameof(IBehaviourPlugin)} or {nameof(IAssistPlugin)}. Add one."
            );
    }
}
