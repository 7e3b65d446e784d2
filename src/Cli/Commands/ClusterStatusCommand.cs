using System.CommandLine;
using System.Text.Json.Nodes;
using SwarmActors.Cli.Clusters;
using SwarmActors.Cli.Output;
using SwarmActors.Clustering.Status;
using SwarmActors.Core.Behaviours;
using SwarmActors.Scenarios.Clusters;
using SwarmActors.Scenarios.Files;
using SwarmActors.Trials.Clusters;
using static SwarmActors.Studies.Reports.Plural;

namespace SwarmActors.Cli.Commands;

internal sealed class ClusterStatusCommand : Subcommand
{
    private readonly Argument<string> _file = ClusterFileArgument.Argument();

    public ClusterStatusCommand(Terminal terminal)
        : base("status", "Show the status of every node, and the cause for any that does not answer.", terminal) =>
        Takes(_file, Json);

    protected override async Task<int> ExecuteAsync(ParseResult args, CancellationToken stop)
    {
        var cluster = ClusterFile.Open(args.GetRequiredValue(_file));
        var reports = await ClusterStatusQuery.QueryAsync(
            NodeIdentityLoader.Load(cluster, node: null, BehaviourCatalogue.BuiltIn, Terminal),
            stop
        );
        if (args.GetValue(Json))
            Terminal.Print(new JsonObject { ["nodes"] = new JsonArray([.. reports.Select(JsonOf)]) });
        else
            Terminal.Print(TableOf(reports));

        return reports.Any(report => report is { Fault: not null, Node.IsOptional: false }) ? ExitStatus.Failed : ExitStatus.Done;
    }

    private static IEnumerable<string> TableOf(ImmutableArray<NodeReport> reports)
    {
        var rows = reports
            .Select(report =>
                new[]
                {
                    report.Node.Name,
                    $"{report.Node.Address}",
                    string.Join(", ", report.Node.Roles.Names()),
                    StateOf(report),
                }
            )
            .ToList();
        return rows.Select(row =>
            Problem.WithoutControlCharacters(
                string.Join("  ", row.Select((cell, column) => cell.PadRight(rows.Max(other => other[column].Length)))).TrimEnd()
            )
        );
    }

    private static string StateOf(NodeReport report) =>
        report switch
        {
            { Fault: { } fault } => $"{(report.Node.IsOptional ? "absent" : "FAULT")}: {fault}.",
            { Status: { } status } => $"{status.Activity}{(status.Cars == 0 ? "" : $", with {Count(status.Cars, "car")}")}",
            _ => "no run is going on",
        };

    private static JsonObject JsonOf(NodeReport report) =>
        new()
        {
            ["name"] = report.Node.Name,
            ["address"] = $"{report.Node.Address}",
            ["roles"] = new JsonArray([.. report.Node.Roles.Names().Select(role => JsonValue.Create(role))]),
            ["up"] = report.Status is not null,
            ["version"] = report.Status?.Build.Version,
            ["doing"] = report.Status?.Activity,
            ["cars"] = report.Status?.Cars ?? 0,
            ["fault"] = report.Fault,
        };
}
