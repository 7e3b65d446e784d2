using System.CommandLine;
using SwarmActors.Cli.Clusters;
using SwarmActors.Cli.Dashboards;
using SwarmActors.Cli.Output;
using SwarmActors.Cli.Studies;
using SwarmActors.Clustering.Workers;
using SwarmActors.Recording.Journal;
using SwarmActors.Scenarios.Clusters;
using SwarmActors.Scenarios.Files;
using SwarmActors.Studies.Sweeps;
using SwarmActors.Supervisors.Hosting;
using SwarmActors.Trials.Clusters;
using SwarmActors.Trials.Files;

namespace SwarmActors.Cli.Commands;

internal sealed class NodeCommand : Subcommand
{
    private readonly Argument<string> _file = ClusterFileArgument.Argument();
    private readonly Option<string> _name = new("--name")
    {
        Description = "Which of the file's nodes this is, such as node2.",
        HelpName = "NODE",
        Required = true,
    };
    private readonly Option<string> _out = new("--out")
    {
        Description = $"Where a recorder keeps its copies. Default: {OutputFile.RunsFolder}",
        HelpName = "FOLDER",
    };
    private readonly DashboardOptions _dashboard = new();
    private readonly PluginOption _plugins = new();

    public NodeCommand(Terminal terminal)
        : base("node", "Run as a worker of a cluster, for any number of runs, until Ctrl-C.", terminal) =>
        Takes(_file, _name, _out, _dashboard.Listen, _plugins.Option);

    protected override async Task<int> ExecuteAsync(ParseResult args, CancellationToken stop)
    {
        var cluster = ClusterFile.Open(args.GetRequiredValue(_file));
        var behaviours = _plugins.Load(args, Terminal);
        var node = Find(cluster, args.GetRequiredValue(_name));
        var copiesFolder = args.GetValue(_out) ?? OutputFile.RunsFolder;
        var nodeIdentity = NodeIdentityLoader.Load(cluster, node, behaviours, Terminal);
        if (node.Has(NodeRoles.Recorder))
            OutputFile.CheckWritable(Path.Combine(copiesFolder, "RUN.db"));

        if (!node.Has(NodeRoles.Dashboard) && args.GetValue(_dashboard.Listen) is not null)
            throw new BadInputException(cluster.Path, $"{node.Name} serves no dashboard. Give it that role, or remove --listen.");

        await using var engine = await Engine.StartAsync(akka => MemoryJournal.AddTo(akka));
        var workerSettings = new WorkerSettings(node, behaviours, copiesFolder)
        {
            Jobs = JobKinds.HostFor(new BatchRunner(engine, behaviours)),
        };
        await using var server = node.Has(NodeRoles.Dashboard)
            ? await _dashboard.ServeAsync(args, workerSettings.Dashboard, Terminal, opensBrowser: false)
            : null;
        await WorkerNode.RunAsync(nodeIdentity, workerSettings, stop);
        Terminal.ShowMessage($"{node.Name} has left");
        return ExitStatus.Done;
    }

    private static NodeSpec Find(ClusterSpec cluster, string name) =>
        cluster.Nodes.FirstOrDefault(node => node.Name.Equals(name.Trim(), StringComparison.OrdinalIgnoreCase)) switch
        {
            { } node when node != cluster.Gateway => node,
            { } gateway => throw new BadInputException(
                cluster.Path,
                $"{gateway.Name} is the gateway, not a worker. On its PC, run `swarm run SCENARIO --cluster {cluster.Path}`."
            ),
            _ => throw new BadInputException(
                cluster.Path,
                $"there is no node {name}. {(cluster.Workers.IsEmpty ? "Add a worker to the file." : $"The workers are {string.Join(", ", cluster.Workers)}.")}"
            ),
        };
}
