using System.Security.Cryptography;
using SwarmActors.Clustering.Gateway;
using SwarmActors.Core.Behaviours;
using SwarmActors.Core.Runs;
using SwarmActors.Dashboard.Live;
using SwarmActors.Scenarios.Clusters;
using SwarmActors.Trials.Files;
using SwarmActors.Trials.Operators;

namespace SwarmActors.Trials.Clusters;

/// <summary>A cluster whose gateway is this process, for the length of a <see cref="TrialSequence"/>.</summary>
internal sealed class ClusterSession : IAsyncDisposable
{
    private readonly IOperatorUi _ui;

    // Null between trials. During one, the cluster's messages go through the trial's display.
    private IProgressDisplay? _display;

    public ClusterSession(string path, BehaviourCatalogue behaviours, LiveDashboard dashboard, IOperatorUi ui)
    {
        var cluster = ClusterFile.Open(path);
        _ui = ui;
        var identity = NodeIdentityLoader.Load(cluster, cluster.Gateway, behaviours, ui);
        GatewayNode = new GatewayNode(identity with { Say = ShowMessage }, dashboard);
        dashboard.Nodes = () => GatewayNode.Nodes;
        HasDashboards = cluster.Workers.Any(node => node.Has(NodeRoles.Dashboard));
    }

    public bool HasDashboards { get; }

    public GatewayNode GatewayNode { get; }

    /// <summary>After the trial: each recorder node, and whether it has all of the file.</summary>
    public ImmutableArray<(string Node, bool IsWhole)> Copies { get; private set; } = [];

    /// <summary>Runs a trial while the recorder nodes copy its file, and waits until the copies are finished.</summary>
    public async Task<RunSummary> RunWithCopiesAsync(
        string scenario,
        string? file,
        Homes homes,
        IProgressDisplay display,
        Func<Task<RunSummary>> run
    )
    {
        var name =
            $"{OutputFile.StemFor(scenario, TimeProvider.System.GetLocalNow())}-{RandomNumberGenerator.GetHexString(4, lowercase: true)}";
        GatewayNode.SetActiveRun(new ActiveRun(name, scenario, file, homes));
        _display = display;
        var summary = await run();
        Copies = await GatewayNode.FinishCopiesAsync();
        _display = null;
        return summary;
    }

    public ValueTask DisposeAsync() => GatewayNode.DisposeAsync();

    private void ShowMessage(string message)
    {
        if (_display is { } display)
            display.ShowMessage(message);
        else
            _ui.ShowMessage(message);
    }
}
