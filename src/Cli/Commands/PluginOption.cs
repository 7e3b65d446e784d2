using System.CommandLine;
using System.Reflection;
using SwarmActors.Cli.Output;
using SwarmActors.Core.Behaviours;
using SwarmActors.Scenarios.Files;

namespace SwarmActors.Cli.Commands;

/// <summary>
/// The <c>--plugin</c> option. Code is loaded only from the command line, so opening a scenario or a run never runs any.
/// </summary>
internal sealed class PluginOption
{
    private PluginExceptionLog? _log;

    public Option<string[]> Option { get; } =
        new("--plugin")
        {
            Description = "Add the behaviours in this assembly. May be repeated.",
            HelpName = "FILE.dll",
            Arity = ArgumentArity.OneOrMore,
        };

    /// <summary>A hash of the plug-in files, which changes when one of them is rebuilt.</summary>
    public string Fingerprint(ParseResult args) =>
        string.Join(' ', FilesIn(args).Select(file => System.IO.Hashing.XxHash3.HashToUInt64(File.ReadAllBytes(file))));

    public string[] FilesIn(ParseResult args) => args.GetValue(Option) ?? [];

    public BehaviourCatalogue Load(ParseResult args, Terminal terminal)
    {
        _log ??= new PluginExceptionLog(terminal.Error);
        var models = BehaviourCatalogue.BuiltIn.Models;
        foreach (var file in FilesIn(args))
        {
            foreach (var model in ModelsIn(file, _log))
            {
                if (models.Any(known => known.Name.Equals(model.Name, StringComparison.OrdinalIgnoreCase)))
                {
                    throw new BadInputException(
                        file,
                        $"there is a behaviour called {model.Name} already. Give this one another name."
                    );
                }

                models = models.Add(_log.Wrap(model, file));
            }
        }

        return new BehaviourCatalogue(models);
    }

    private static List<BehaviourModel> ModelsIn(string file, PluginExceptionLog log)
    {
        if (!File.Exists(file))
            throw new BadInputException(file, "there is no such file. Give the .dll that building your plug-in made.");

        List<BehaviourModel> models;
        try
        {
            models =
            [
                .. from type in Assembly.LoadFrom(Path.GetFullPath(file)).GetExportedTypes()
                where type.IsAssignableTo(typeof(IBehaviourPlugin)) && !type.IsAbstract
                orderby type.FullName
                select ((IBehaviourPlugin)Activator.CreateInstance(type)!).Model
                    ?? throw new InvalidOperationException($"{type.Name}.Model is null"),
            ];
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

        return models.Count > 0
            ? models
            : throw new BadInputException(file, $"this has no public class that implements {nameof(IBehaviourPlugin)}. Add one.");
    }
}
