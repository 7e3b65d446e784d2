namespace SwarmActors.Tests.Clusters;

/// <summary>PCs on one switch, as network namespaces that reach nothing but each other.</summary>
internal sealed class Namespaces : IAsyncDisposable
{
    private readonly string _prefix = $"swarm-{Guid.NewGuid():N}"[..14];
    private int _made;

    public static string AddressOf(int pc) => $"10.77.0.{pc}:7401";

    public static void SkipIfUnavailable() =>
        Skip.IfNot(
            OperatingSystem.IsLinux()
                && Environment.IsPrivilegedProcess
                && File.Exists("/usr/sbin/nft")
                && File.Exists("/sbin/ip"),
            "needs root on Linux, iproute2 and nftables"
        );

    public string[] On(int pc) => ["ip", "netns", "exec", $"{_prefix}-{pc}"];

    /// <summary>Number 0 is the switch.</summary>
    public async Task MakeAsync(int pcs)
    {
        for (; _made <= pcs; _made++)
            await RunAsync($"ip netns add {_prefix}-{_made}");

        await RunAsync($"ip -n {_prefix}-0 link add switch up type bridge");
        for (var pc = 1; pc <= pcs; pc++)
        {
            await RunAsync($"ip -n {_prefix}-0 link add port{pc} up master switch type veth peer name eth0 netns {_prefix}-{pc}");
            await RunAsync($"ip -n {_prefix}-{pc} address add 10.77.0.{pc}/24 dev eth0");
            await RunAsync($"ip -n {_prefix}-{pc} link set eth0 up");
            await RunAsync($"ip -n {_prefix}-{pc} link set lo up");
        }
    }

    /// <summary>Drops every packet between two PCs on arrival, so that neither sender is told.</summary>
    public async Task CutAsync(int a, int b)
    {
        foreach (var (at, from) in new[] { (a, b), (b, a) })
        {
            await NftAsync(
                at,
                $"add table ip cut; add chain ip cut in {{ type filter hook input priority 0; }}; add rule ip cut in ip saddr 10.77.0.{from} drop"
            );
        }
    }

    public async Task HealAsync()
    {
        for (var pc = 1; pc < _made; pc++)
            await NftAsync(pc, "flush ruleset");
    }

    public async ValueTask DisposeAsync()
    {
        for (var pc = 0; pc < _made; pc++)
            await RunAsync($"ip netns delete {_prefix}-{pc}");
    }

    private static async Task RunAsync(string command) => (await Tool.Start(command.Split(' ')).FinishAsync()).Succeeded();

    private async Task NftAsync(int pc, string rules) =>
        (await Tool.Start([.. On(pc), "/usr/sbin/nft", rules]).FinishAsync()).Succeeded();
}
