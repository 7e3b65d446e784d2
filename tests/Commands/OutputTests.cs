using SwarmActors.Recording.Journal;
using SwarmActors.Scenarios.Files;
using SwarmActors.Trials.Files;

namespace SwarmActors.Tests.Commands;

/// <summary>Nothing is lost when the files change between a command's checks and its writing.</summary>
[Trait("Tier", "Slow")]
public sealed class OutputTests : IDisposable
{
    private readonly Scratch _scratch = new();

    [Fact]
    public void A_file_that_has_appeared_in_the_meantime_is_kept_and_so_is_the_result()
    {
        var path = _scratch.Write("tuned.yaml", "theirs");

        var error = Assert.Throws<IOException>(() => OutputFile.Write(path, replace: false, "ours"));

        Assert.Contains("tuned-2.yaml", error.Message);
        Assert.Equal(("theirs", "ours"), (File.ReadAllText(path), File.ReadAllText(_scratch["tuned-2.yaml"])));
    }

    [SkippableFact]
    public void A_run_that_has_begun_recording_in_the_meantime_is_not_replaced_and_a_link_does_not_hide_it()
    {
        Skip.If(OperatingSystem.IsWindows(), "needs symbolic links");
        using var live = JournalFile.Create(_scratch["run.db"]);
        File.CreateSymbolicLink(_scratch["latest.db"], "run.db");

        var error = Assert.Throws<BadInputException>(() => OutputFile.CreateJournal(_scratch["run.db"], replace: true));

        Assert.Contains("is being recorded", error.Message);
        Assert.True(JournalFile.IsInUse(_scratch["latest.db"]));
    }

    [Fact]
    public void Asking_whether_a_killed_run_is_in_use_changes_neither_it_nor_its_log()
    {
        string[] files = [_scratch["killed.db"], _scratch["killed.db-wal"]];
        using (var live = JournalFile.Create(_scratch["run.db"]))
        {
            live.Append([new JournalRow(1, 0, "start", [1], "writer")]);
            Array.ForEach(files, file => File.Copy(file.Replace("killed", "run"), file));
        }

        var before = Array.ConvertAll(files, File.ReadAllBytes);

        Assert.False(JournalFile.IsInUse(files[0]));
        Assert.Equal(before, Array.ConvertAll(files, File.ReadAllBytes));
    }

    [Fact]
    public async Task A_file_that_cannot_be_made_is_refused_before_the_work()
    {
        var blocked = Path.Combine(_scratch.Write("file", ""), "deeper", "tuned.yaml");

        var result = await Tool.RunAsync("tune", "head-on", "--tries", "100000", "--out", blocked);

        Assert.Equal((2, true), (result.Status, result.Error.Contains("this file cannot be made")));
    }

    [Fact]
    public async Task Tracks_in_which_nobody_walks_are_not_replaced_either()
    {
        var walking = _scratch.Write(
            "a.txt",
            $"id frame x y\n{string.Join('\n', Enumerable.Range(0, 40).Select(frame => $"1 {frame} {frame / 10.0} 0"))}"
        );
        var standing = _scratch.Write("b.txt", "id frame x y\n1 0 0 0\n1 1 0 0\n");

        var result = await Tool.RunAsync("tune", "--tracks", walking, standing, "--fps", "10", "--out", standing, "--force");

        Assert.Contains("is being read by the same command", result.Error);
    }

    [Fact]
    public async Task A_labs_warnings_are_among_the_problems_of_a_check()
    {
        var lab = Path.Combine(TestPaths.Repository, "config", "labs", "virtual.yaml");

        var result = await Tool.RunAsync("check", "head-on", "--set", "cars.red.velocity=[0,-0.1]", "--lab", lab, "--json");

        Assert.Contains(result.Succeeded().Json["problems"]!.AsArray(), problem =>
            $"{problem!["message"]}".Contains("starts at rest")
        );
    }

    [SkippableFact]
    public async Task A_run_ends_whole_though_its_standard_error_can_no_longer_be_written()
    {
        Skip.IfNot(File.Exists("/dev/full"), "needs /dev/full");
        using var tool = Tool.Start([
            "sh",
            "-c",
            "exec \"$@\" 2>/dev/full",
            "sh",
            "dotnet",
            Tool.Assembly,
            "run",
            "head-on",
            "--realtime",
            "--set",
            "duration=2.5",
            "--out",
            _scratch["run.db"],
        ]);

        (await tool.FinishAsync()).Succeeded();
        Assert.True(Recorded.HasEnded(_scratch["run.db"]));
    }

    public void Dispose() => _scratch.Dispose();
}
