using System.Security.Cryptography;
using SwarmActors.Cli.Output;
using SwarmActors.Clustering.Gateway;
using SwarmActors.Core.Behaviours;
using SwarmActors.Core.Runs;
using SwarmActors.Dashboard.Live;
using SwarmActors.Scenarios.Clusters;

namespace SwarmActors.Cli.Clusters;

/// <summary>A cluster while <c>swarm run</c> is its gateway.</summary>
internal sealed class ClusterSession : IAsyncDisposable
{
    private readonly MessageRelay _news;

    public ClusterSession(string path, BehaviourCatalogue behaviours, LiveDashboard dashboard, Terminal terminal)
    {
        var cluster = ClusterFile.Open(path);
        _news = new MessageRelay(terminal);
        GatewayNode = new GatewayNode(ClusterInput.SiteOf(cluster, cluster.Gateway, behaviours, terminal, _news.Say), dashboard);
        dashboard.Nodes = () => GatewayNode.Nodes;
        HasDashboards = cluster.Workers.Any(node => node.Has(Roles.Dashboard));
    }

    public bool HasDashboards { get; }

    public GatewayNode GatewayNode { get; }

    /// <summary>After the trial: each recorder node, and whether it has all of the file.</summary>
    public ImmutableArray<(string Node, bool IsWhole)> Copies { get; private set; } = [];

    /// <summary>Lets the recorder nodes follow a trial, and sees the copies to their end.</summary>
    public async Task<RunSummary> ShowAsync(
        string scenario,
        string? file,
        Homes homes,
        ProgressDisplay display,
        Func<Task<RunSummary>> run
    )
    {
        var name =
            $"{OutputFile.StemFor(scenario, TimeProvider.System.GetLocalNow())}-{RandomNumberGenerator.GetHexString(4, lowercase: true)}";
        GatewayNode.Show(new ActiveRun(name, scenario, file, homes));
        _news.Display = display;
        var summary = await run();
        Copies = await GatewayNode.FinishCopiesAsync();
        _news.Display = null;
        return summary;
    }

    public ValueTask DisposeAsync() => GatewayNode.DisposeAsync();
}
