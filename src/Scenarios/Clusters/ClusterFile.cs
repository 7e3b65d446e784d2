using SwarmActors.Scenarios.Files;
using SwarmActors.Scenarios.Yaml;

namespace SwarmActors.Scenarios.Clusters;

/// <summary>Reads and checks a cluster file, and writes the first one.</summary>
public static class ClusterFile
{
    public const string UsualName = "cluster.yaml";

    private const int DefaultWaitSeconds = 30;
    private const int MaxNameLength = 40;

    /// <param name="path">The file, or the folder that <c>swarm cluster init</c> wrote it to.</param>
    /// <exception cref="BadInputException">With every problem that was found.</exception>
    public static ClusterSpec Open(string path)
    {
        path = Directory.Exists(path) ? Path.Combine(path, UsualName) : path;
        var problems = new Problems();
        var cluster =
            TextFile.Read(path, new SourceLocation(path), problems) is { } text
            && YamlParser.ParseFile(text, path, problems) is { } root
                ? new Setting(root, Path: "", problems).Group(section => Read(section, path))
                : null;
        return cluster is not null && problems.Errors == 0 ? cluster : throw new BadInputException(problems.InOrder());
    }

    /// <summary>Makes a node for each address. The first is the gateway's, and the others host the cars.</summary>
    /// <exception cref="BadInputException">These cannot be the addresses of one cluster.</exception>
    public static ImmutableArray<NodeSpec> NodesAt(IReadOnlyList<string> hosts, string errorAt)
    {
        var nodes = new List<NodeSpec>();
        foreach (var host in hosts)
        {
            var (address, fault) = NodeAddress.Parse(host);
            if (address is null || (fault = AddressConflict(address, nodes)) is not null)
                throw new BadInputException(errorAt, $"\"{host}\" {fault}");

            var first =
                NodeRoles.Gateway
                | NodeRoles.Recorder
                | NodeRoles.Dashboard
                | (hosts.Count == 1 ? NodeRoles.Agents : NodeRoles.None);
            nodes.Add(new NodeSpec($"node{nodes.Count + 1}", address, nodes is [] ? first : NodeRoles.Agents));
        }

        return [.. nodes];
    }

    public static string TextOf(IEnumerable<NodeSpec> nodes) =>
        $"""
            # Every PC needs this file, ca.crt, and its own node's .pem.
            certificates: .   # their folder
            wait: {DefaultWaitSeconds}          # seconds that a run waits for the nodes
            nodes:            # roles: gateway, agents, recorder, dashboard
            {string.Join(
                '\n',
                nodes.Select(node =>
                    $"  - {{name: {node.Name}, address: \"{node.Address}\", roles: [{string.Join(", ", node.Roles.Names())}]}}"
                )
            )}

            """;

    internal static ClusterSpec Read(YamlSection file, string path)
    {
        var certificates = file["certificates"];
        var nodes = new List<NodeSpec>();
        var errors = file.Whole.Problems.Errors;
        var listed = file.Required("nodes", "[{name: node1, address: \"127.0.0.1:7401\", roles: [gateway, agents]}]");
        listed?.ReadEach(node => ReadNode(node, nodes, isSecured: certificates is not null));
        if (file.Whole.Problems.Errors == errors && nodes.Count(node => node.Has(NodeRoles.Gateway)) is var gateways and not 1)
            listed?.Error($"has {gateways} nodes with the role gateway. Give it to one: the PC with the tracker and the radio.");

        return new ClusterSpec(
            path,
            [.. nodes],
            certificates?.FilePath(Path.GetDirectoryName(path) ?? ""),
            TimeSpan.FromSeconds(file["wait"]?.Number(InputLimits.ClusterWait) ?? DefaultWaitSeconds)
        );
    }

    private static void ReadNode(YamlSection node, List<NodeSpec> nodes, bool isSecured)
    {
        var name = ReadName(node.Required("name", $"node{nodes.Count + 1}"), nodes);
        var address = ReadAddress(node.Required("address", "\"192.168.10.2:7401\""), nodes, isSecured);
        var roles = node.Required("roles", "[agents]") is { } given ? ReadRoles(given) : NodeRoles.None;
        var isOptional = node["optional"]?.Flag() ?? false;
        if (name is not null && address is not null)
            nodes.Add(new NodeSpec(name, address, roles, isOptional));
    }

    // Names are lower-cased, since each is also a certificate's file name, and only some file systems are case-sensitive.
    private static string? ReadName(Setting? setting, List<NodeSpec> others)
    {
        var name = setting?.Text()?.ToLowerInvariant();
        if (
            name is not null
            && (name.Length > MaxNameLength || !name.All(letter => char.IsAsciiLetterOrDigit(letter) || letter is '-' or '_'))
        )
        {
            setting?.Error($"must be at most {MaxNameLength} letters, digits, - and _, such as node2.");
        }
        else if (others.Exists(other => other.Name == name))
        {
            setting?.Error($"is {name}, as another node's is. Give each its own.");
        }

        return name;
    }

    private static NodeAddress? ReadAddress(Setting? setting, List<NodeSpec> others, bool isSecured)
    {
        if (setting?.Text() is not { } text)
            return null;

        var (address, fault) = NodeAddress.Parse(text);
        fault ??= AddressConflict(address!, others)
            ?? (
                isSecured || address!.IsLoopback
                    ? null
                    : "is not loopback, so the cluster needs certificates. Make them, and this file, with `swarm cluster init`."
            );
        if (fault is not null)
            setting.Error($"\"{text}\" {fault}");

        return address;
    }

    private static NodeRoles ReadRoles(Setting setting)
    {
        var known = RoleNames.All.ToDictionary(role => role.Names()[0]);
        var errors = setting.Problems.Errors;
        var roles = setting
            .OneOrMore()
            .Aggregate(NodeRoles.None, (all, item) =>
                all | (item.Choice([.. known.Keys]) is { } role ? known[role] : NodeRoles.None)
            );
        if (roles == NodeRoles.None && setting.Problems.Errors == errors)
            setting.Error($"is empty. Give some of: {string.Join(", ", known.Keys)}.");

        // The gateway always records: the cars stop if the journal falls behind, so it must not depend on a network.
        return roles.HasFlag(NodeRoles.Gateway) ? roles | NodeRoles.Recorder : roles;
    }

    private static string? AddressConflict(NodeAddress address, List<NodeSpec> others) =>
        others.Find(other => other.Address.IsAlike(address)) is { } same
            ? $"is {same.Name}'s address too. Give each node its own port."
        : others.Find(other => other.Address.IsLoopback != address.IsLoopback) is { } apart
            ? $"and {apart} could not reach each other, since one is loopback. Give both by their addresses on the lab's network."
        : null;
}
