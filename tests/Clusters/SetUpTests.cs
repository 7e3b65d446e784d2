using System.Net;
using System.Net.NetworkInformation;
using System.Net.Sockets;
using SwarmActors.Clustering.Security;
using SwarmActors.Clustering.Transport;
using SwarmActors.Scenarios.Clusters;
using SwarmActors.Scenarios.Files;

namespace SwarmActors.Tests.Clusters;

/// <summary>Cluster files and certificates, and the errors for bad ones.</summary>
[Trait("Tier", "Slow")]
public sealed class SetUpTests : IDisposable
{
    private const string Gateway = "{name: node1, address: '127.0.0.1:1', roles: gateway}";

    private readonly Scratch _scratch = new();

    private string File => _scratch["cluster.yaml"];

    [Fact]
    public async Task Init_writes_a_file_and_private_certificates_and_overwrites_nothing_without_force()
    {
        (await InitAsync("10.0.0.1:7401, Lab-PC:7401")).Succeeded();
        var before = System.IO.File.ReadAllText(_scratch["node2.pem"]);

        var cluster = ClusterFile.Open(_scratch.Folder);
        Assert.Equal(["ca.crt", "cluster.yaml", "node1.pem", "node2.pem"], _scratch.Files);
        Assert.Equal(
            [
                new("node1", new("10.0.0.1", 7401), NodeRoles.Gateway | NodeRoles.Recorder | NodeRoles.Dashboard),
                new NodeSpec("node2", new("lab-pc", 7401), NodeRoles.Agents),
            ],
            cluster.Nodes.ToList()
        );
        Assert.All(cluster.Nodes, node =>
            Assert.True(
                NodeCredentials.Load(cluster, node, TimeProvider.System)
                    is { Own.HasPrivateKey: true, Trusted.HasPrivateKey: false, Warning: null }
            )
        );
        if (!OperatingSystem.IsWindows())
            Assert.Equal(UnixFileMode.UserRead | UnixFileMode.UserWrite, System.IO.File.GetUnixFileMode(_scratch["node2.pem"]));

        System.IO.File.Delete(File);
        Assert.Equal(
            (2, before, false),
            (
                (await InitAsync("10.0.0.1:7401,10.0.0.2:7401")).Status,
                System.IO.File.ReadAllText(_scratch["node2.pem"]),
                System.IO.File.Exists(File)
            )
        );
    }

    [Theory]
    [InlineData("pc1", "has no port")]
    [InlineData("pc1:70000", "has no port from 1 to 65535")]
    [InlineData("pc1:1,", "\"\" has no port")]
    [InlineData("10.0.1:7401", "no IPv4 address or name")]
    [InlineData("[::1]:7401", "no IPv4 address or name")]
    [InlineData("pc\"}:7401", "no IPv4 address or name")]
    [InlineData("0.0.0.0:7401", "Give the PC's own")]
    [InlineData("pc1:1,PC1:1", "is node1's address too")]
    [InlineData("localhost:1,127.0.0.1:1", "is node1's address too")]
    [InlineData("localhost:1,10.0.0.2:1", "one is loopback")]
    public async Task Init_names_a_bad_host_and_writes_nothing(string hosts, string message)
    {
        AssertRefused(await InitAsync(hosts), message);
        Assert.Empty(_scratch.Files);
    }

    [Theory]
    [InlineData(
        "nodes: [{name: node1, address: '10.0.0.1:1', roles: gateway}]",
        "is not loopback, so the cluster needs certificates"
    )]
    [InlineData(
        "nodes: [{name: node1, address: 'my-pc:1', roles: gateway}]",
        "is not loopback, so the cluster needs certificates"
    )]
    [InlineData("nodes: []", "has 0 nodes with the role gateway")]
    [InlineData($"nodes: [{Gateway}, {{name: b, address: '127.0.0.1:2', roles: gateway}}]", "has 2 nodes with the role gateway")]
    [InlineData($"nodes: [{Gateway}, {{name: Node1, address: '127.0.0.1:2', roles: agents}}]", "as another node's is")]
    [InlineData($"nodes: [{Gateway}, {{name: ../b, address: '127.0.0.1:2', roles: agents}}]", "letters, digits")]
    [InlineData($"nodes: [{Gateway}, {{name: b, address: '127.0.0.1:2', roles: [agent]}}]", "Did you mean agents?")]
    [InlineData($"nodes: [{Gateway}, {{name: b, address: '127.0.0.1:2', roles: []}}]", "roles is empty")]
    [InlineData($"nodes: [{Gateway}, {{name: b, adress: '127.0.0.1:2', roles: agents}}]", "Did you mean address?")]
    [InlineData("wait: 5", "has no nodes")]
    public void A_bad_cluster_file_is_named_with_its_line(string text, string message)
    {
        var problems = Assert.Throws<BadInputException>(() => ClusterFile.Open(_scratch.Write("cluster.yaml", text))).Problems;

        Assert.Contains(problems, problem => problem.At.Line == 1 && problem.Message.Contains(message));
    }

    [Fact]
    public void The_examples_can_be_read() =>
        Assert.Equal(
            [4, 3],
            Directory
                .GetFiles(Path.Combine(TestPaths.Repository, "config", "cluster"), "*.yaml")
                .Order()
                .Select(file => ClusterFile.Open(file).Nodes.Length)
        );

    [Theory]
    [InlineData("node9", "there is no node node9. The workers are node2 at 127.0.0.1:2.")]
    [InlineData("node1", "node1 is the gateway, not a worker")]
    public async Task A_wrong_node_name_is_named(string name, string message)
    {
        await InitAsync("127.0.0.1:1,127.0.0.1:2");

        AssertRefused(await Tool.RunAsync("node", File, "--name", name), message);
    }

    [Fact]
    public void An_address_of_another_PC_is_reported()
    {
        // No node is started, because one that could listen would then try to connect to its peers.
        var own = NetworkInterface
            .GetAllNetworkInterfaces()
            .SelectMany(card => card.GetIPProperties().UnicastAddresses)
            .Select(each => $"{each.Address}");
        var host = Enumerable.Range(1, 254).Select(last => $"203.0.113.{last}").Except(own).First();
        var node = new NodeSpec("node2", new(host, 7401), NodeRoles.Agents);

        var refusal = Assert.Throws<BadInputException>(() =>
            ListenAddress.AddressFor(node, new ClusterSpec(File, [node], "", TimeSpan.Zero))
        );

        Assert.Contains($"{host} is not an address of this PC. Run this on node2's PC", refusal.Message);
    }

    [Fact]
    public async Task A_port_in_use_is_named_and_no_run_is_written()
    {
        using TcpListener first = new(IPAddress.Loopback, 0),
            second = new(IPAddress.Loopback, 0);
        first.Start();
        second.Start();
        await InitAsync($"{first.LocalEndpoint},{second.LocalEndpoint}");

        AssertRefused(await Tool.RunAsync("node", File, "--name", "node2"), "is in use. If node2 is running already, stop it");
        AssertRefused(
            await Tool.RunAsync("run", "head-on", "--cluster", File, "--out", _scratch["run.db"]),
            "is in use. If node1"
        );
        Assert.DoesNotContain("run.db", _scratch.Files);
    }

    [Fact]
    public async Task An_unreachable_peer_is_named_at_once_and_ends_the_wait()
    {
        await InitAsync($"127.0.0.1:{Ports.Free()},127.0.0.1:{Ports.Free()}");
        _scratch.Write("cluster.yaml", System.IO.File.ReadAllText(File).Replace("wait: 30", "wait: 1"));

        var run = await Tool.RunAsync("run", "head-on", "--cluster", File, "--no-record");
        var status = await Tool.RunAsync("cluster", "status", File);

        Assert.Matches(
            "^waiting for node2 at .*: nothing listens there. On that PC, run `swarm node .* --name node2`",
            run.Error
        );
        AssertRefused(run, "has not joined in 1 s");
        Assert.Equal(1, status.Status);
        Assert.Matches("node1 .* no run is going on\nnode2 .* FAULT: nothing listens there", status.Out);
    }

    [Theory]
    [InlineData("expired", "node2.pem: this certificate expired on 20")]
    [InlineData("early", "is not valid until")]
    [InlineData("foreign", "is another lab's")]
    [InlineData("swapped", "is node1's, not node2's")]
    [InlineData("missing", "this certificate is missing")]
    [InlineData("keyless", "its key is missing or damaged")]
    public async Task A_bad_certificate_is_named_before_any_port_is_opened(string fault, string message)
    {
        await InitAsync("127.0.0.1:1,127.0.0.1:2");
        var issued = CertificateAuthority.Issue(
            ["node2"],
            DateTimeOffset.UtcNow.AddDays(
                fault switch
                {
                    "expired" => -20,
                    "early" => 20,
                    _ => 0,
                }
            ),
            TimeSpan.FromDays(10)
        );
        foreach (var (name, text) in issued.Skip(fault == "foreign" ? 1 : 0).Where(_ => fault != "swapped"))
            _scratch.Write(name, fault == "keyless" ? text.Split("-----BEGIN PRIVATE")[0] : text);

        if (fault == "swapped")
            System.IO.File.Copy(_scratch["node1.pem"], _scratch["node2.pem"], overwrite: true);
        else if (fault == "missing")
            System.IO.File.Delete(_scratch["node2.pem"]);

        AssertRefused(await Tool.RunAsync("node", File, "--name", "node2"), message);
    }

    [Fact]
    public async Task Certificates_that_will_soon_expire_are_warned_of()
    {
        await InitAsync($"127.0.0.1:{Ports.Free()}", "--days", "5");

        Assert.Contains(
            "warning: the certificates expire on",
            (await Tool.RunAsync("cluster", "status", File)).Succeeded().Error
        );
    }

    [Theory]
    [InlineData("cluster stats", "swarm cluster: stats is not a command. Did you mean status?")]
    [InlineData("cluster init here --host a:1", "swarm cluster init: --host is not an option. Did you mean --hosts?")]
    [InlineData("run", "give a scenario file or a built-in")]
    public async Task A_misused_command_is_named_in_full(string line, string message) =>
        AssertRefused(await Tool.RunAsync(line.Split(' ')), message);

    public void Dispose() => _scratch.Dispose();

    private static void AssertRefused(ToolResult result, string message)
    {
        Assert.Contains(message, result.Error);
        Assert.Equal(2, result.Status);
    }

    private Task<ToolResult> InitAsync(string hosts, params string[] more) =>
        Tool.RunAsync(["cluster", "init", _scratch.Folder, "--hosts", hosts, .. more]);
}
