using System.CommandLine;
using System.CommandLine.Parsing;
using System.IO.Hashing;
using System.Text;
using SwarmActors.Cli.Clusters;
using SwarmActors.Cli.Commands;
using SwarmActors.Cli.Output;
using SwarmActors.Core.Behaviours;
using SwarmActors.Recording.Journal;
using SwarmActors.Studies.Jobs;
using SwarmActors.Studies.Sweeps;
using SwarmActors.Supervisors.Hosting;

namespace SwarmActors.Cli.Studies;

/// <summary>The part of a command line that says where a command's many runs take place.</summary>
/// <param name="keepsResults">Whether finished runs go to a <see cref="ResultLog"/>, from which the same command carries on.</param>
internal sealed class BatchOptions(bool keepsResults)
{
    private static readonly string[] OutputOptions = ["--out", "--force", "--json"];

    public Option<string> Cluster { get; } =
        new("--cluster")
        {
            Description = "Spread the runs over this cluster's workers, as its gateway.",
            HelpName = "CLUSTER.yaml",
        };

    /// <summary>Starts the actor system, and the cluster's gateway.</summary>
    /// <param name="plugins">Null for a command that takes no plug-ins.</param>
    public async Task<Batch> StartAsync(ParseResult args, PluginOption? plugins, Terminal terminal)
    {
        var behaviours = plugins?.Load(args, terminal) ?? BehaviourCatalogue.BuiltIn;
        var engine = await Engine.StartAsync(akka => MemoryJournal.AddTo(akka));
        var own = new BatchRunner(engine, behaviours);
        ClusterJobPool? pool;
        try
        {
            pool = args.GetValue(Cluster) is { } path ? new ClusterJobPool(path, own, JobKinds.HostFor(own), terminal) : null;
        }
        catch
        {
            await engine.DisposeAsync();
            throw;
        }

        var log = keepsResults ? ResultLog.TryOpen(LogPath(args, plugins)) : null;
        return new Batch(
            args.CommandResult.Command.Name,
            new BatchRunner(engine, behaviours) { Pool = pool, Log = log },
            pool,
            terminal
        );
    }

    /// <summary>A file for this build and this command line, apart from where its runs take place and where its result goes.</summary>
    private string LogPath(ParseResult args, PluginOption? plugins)
    {
        var builds = ToolAssemblies.List().Select(assembly => assembly.ManifestModule.ModuleVersionId);
        var words =
            from given in args.CommandResult.Children
            let option = (given as OptionResult)?.Option
            where option != Cluster && !OutputOptions.Contains(option?.Name)
            select $"{option?.Name} {string.Join(' ', given.Tokens)}";
        var hash = XxHash3.HashToUInt64(
            Encoding.UTF8.GetBytes(
                string.Join('\n', [.. builds, plugins?.Fingerprint(args), Environment.CurrentDirectory, .. words])
            )
        );
        var folder = Environment.GetFolderPath(
            Environment.SpecialFolder.LocalApplicationData,
            Environment.SpecialFolderOption.DoNotVerify
        );
        return Path.Combine(folder, "SwarmActors", "unfinished", $"{args.CommandResult.Command.Name}-{hash:x16}.txt");
    }
}
