using System.CommandLine;
using SwarmActors.Cli.Output;
using SwarmActors.Clustering.Security;
using SwarmActors.Scenarios.Clusters;
using SwarmActors.Scenarios.Files;
using SwarmActors.Trials.Files;

namespace SwarmActors.Cli.Commands;

internal sealed class ClusterInitCommand : Subcommand
{
    private const int DefaultDays = 1826;

    private readonly Argument<string> _folder = new("DIR")
    {
        Description = "The folder for the cluster file and the certificates.",
    };
    private readonly Option<string> _hosts = new("--hosts")
    {
        Description = "Every node's address, the gateway's first.",
        HelpName = "HOST:PORT,...",
        Required = true,
    };
    private readonly Option<double?> _days = Number(
        "--days",
        "N",
        "How long the certificates last. Default: five years.",
        1,
        36_500,
        isWhole: true
    );

    public ClusterInitCommand(Terminal terminal)
        : base("init", "Write a cluster file, and a certificate for each node.", terminal) =>
        Takes(_folder, _hosts, _days, Force);

    protected override Task<int> ExecuteAsync(ParseResult args, CancellationToken stop)
    {
        var folder = args.GetRequiredValue(_folder);
        var nodes = ClusterFile.NodesAt(args.GetRequiredValue(_hosts).Split(',', StringSplitOptions.TrimEntries), _hosts.Name);
        var certificates = CertificateAuthority.Issue(
            nodes.Select(node => node.Name),
            TimeProvider.System.GetUtcNow(),
            TimeSpan.FromDays(args.GetValue(_days) ?? DefaultDays)
        );
        var files = certificates.Insert(0, (ClusterFile.UsualName, ClusterFile.TextOf(nodes)));
        foreach (var (name, _) in files)
            OutputFile.CheckFree(Path.Combine(folder, name), args.GetValue(Force));

        foreach (var (name, text) in files)
        {
            OutputFile.Write(
                Path.Combine(folder, name),
                args.GetValue(Force),
                text,
                isSecret: name is not (ClusterFile.UsualName or CertificateAuthority.FileName)
            );
        }

        var path = Problem.WithoutControlCharacters(Path.Combine(folder, ClusterFile.UsualName));
        Terminal.Print([
            $"Wrote {path} and the certificates. Give each PC that file, {CertificateAuthority.FileName} and its own .pem, in one folder. Then:",
            .. nodes.Skip(1).Select(node => $"  on {node.Address.Host}: swarm node {path} --name {node.Name}"),
            $"  on {nodes[0].Address.Host}: swarm run head-on --cluster {path}",
        ]);
        return Task.FromResult(ExitStatus.Done);
    }
}
