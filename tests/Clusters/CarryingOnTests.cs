namespace SwarmActors.Tests.Clusters;

/// <summary>What a command of many runs keeps when it is interrupted or refused.</summary>
[Trait("Tier", "Slow")]
public class CarryingOnTests
{
    [SkippableFact]
    public async Task A_killed_stress_test_carries_on_and_gives_the_same_totals_wherever_its_result_goes()
    {
        Skip.IfNot(OperatingSystem.IsLinux(), "needs XDG_DATA_HOME");
        using var scratch = new Scratch();
        string[] command = ["dotnet", Tool.Assembly, "stress", "head-on", "--runs", "40", "--lab-every", "0", "--json"];
        string[] Logs() => Directory.GetFiles(scratch.Folder, "*", SearchOption.AllDirectories);
        using (var killed = new ToolProcess(Tool.Start(command, ("XDG_DATA_HOME", scratch.Folder))))
            await Wait.UntilAsync(() => Logs() is [var log] && new FileInfo(log).Length > 400);

        var resumed = (
            await Tool.Start([.. command, "--out", scratch["failure.yaml"], "--force"], ("XDG_DATA_HOME", scratch.Folder))
                .FinishAsync()
        ).Succeeded();

        Assert.Contains("carrying on from", resumed.Error);
        Assert.Equal((await Tool.RunAsync(command[2..])).Out, resumed.Out);
        Assert.Empty(Logs());
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public async Task A_sweep_that_was_partly_without_timing_has_none(bool isFirstPartTimed)
    {
        using var scratch = new Scratch();

        await SweepAsync("1..2", "parts.csv", isFirstPartTimed);
        await SweepAsync("1..4", "parts.csv", !isFirstPartTimed);

        await SweepAsync("1..4", "whole.csv", isTimed: false);
        Assert.Equal(File.ReadAllText(scratch["whole.csv"]), File.ReadAllText(scratch["parts.csv"]));

        async Task SweepAsync(string seeds, string file, bool isTimed) =>
            (
                await Tool.RunAsync([
                    "sweep",
                    "head-on",
                    "--seeds",
                    seeds,
                    "--out",
                    scratch[file],
                    .. isTimed ? [] : new[] { "--no-timing" },
                ])
            ).Succeeded();
    }

    [Fact]
    public async Task A_sweep_whose_cluster_is_refused_changes_no_file()
    {
        using var scratch = new Scratch();
        File.WriteAllText(scratch["old.csv"], "an earlier table");

        foreach (var table in (string[])["old.csv", "new.csv"])
        {
            var refused = await Tool.RunAsync(
                "sweep",
                "head-on",
                "--seeds",
                "1..2",
                "--cluster",
                scratch["none.yaml"],
                "--out",
                scratch[table],
                "--force"
            );
            Assert.Contains("none.yaml: this does not exist. Check the path.", refused.Error);
        }

        Assert.Equal(["an earlier table"], Directory.GetFiles(scratch.Folder).Select(File.ReadAllText));
    }

    [Theory]
    [InlineData("tune head-on --param bogus")]
    [InlineData("stress --set bogus=1")]
    public async Task Bad_input_is_named_without_waiting_for_the_workers(string command)
    {
        using var cluster = new ClusterProcesses();
        await cluster.InitAsync(nodes: 2);

        var refused = await Tool.RunAsync([.. command.Split(' '), "--cluster", cluster.File]);

        Assert.Contains("bogus", refused.Error);
        Assert.DoesNotContain("node2", refused.Error);
    }
}
