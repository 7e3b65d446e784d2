using System.Collections.Concurrent;
using SwarmActors.Recording.Playback;
using SwarmActors.Scenarios.Labs;
using SwarmActors.VirtualLab.Room;
using SwarmActors.VirtualLab.Serving;

namespace SwarmActors.Tests.Ros;

/// <summary>The command against a stand-in for rosbridge, over a real WebSocket.</summary>
[Collection(nameof(WallClockTests))]
[Trait("Tier", "Slow")]
public sealed class RosEndToEndTests : IDisposable
{
    private readonly Scratch _scratch = new();

    [Fact]
    public async Task Head_on_runs_to_the_end_through_a_restart_of_the_server_with_the_cars_stopped_in_between()
    {
        var file = _scratch.Write("lab.yaml", RosLabs.AllRos.Replace("9090", $"{Ports.Free()}"));
        var lab = LabFile.Open(file).Adapt(TestEngine.Load("head-on")).Run;
        var room = new VirtualRoom(lab, new VirtualLabConditions());
        var contacts = 0;
        room.ContactOccurred += (_, _, contact) => contacts += contact.AtFault ? 1 : 0;
        using var controller = Tool.Start([
            "dotnet",
            Tool.Assembly,
            "run",
            "head-on",
            "--set",
            "duration=120",
            "--lab",
            file,
            "--arm",
            "--out",
            _scratch["run.db"],
            "--json",
        ]);
        var news = new ConcurrentQueue<string>();
        controller.ErrorDataReceived += (_, line) => news.Enqueue(line.Data ?? "");
        controller.BeginErrorReadLine();

        await ServeAsync(() =>
            controller.HasExited || (room.Ros!.IsTrial && room.Cars.All(car => car.State.Velocity.Length > 0.2))
        );
        await Wait.UntilAsync(() => controller.HasExited || news.Any(line => line.Contains("cannot be reached")));
        room.Advance(room.Now + 1);
        var lostAt = room.Cars.Select(car => car.State.Velocity).ToList();
        var places = room.Cars.Select(car => car.State.Position).ToList();
        await ServeAsync(() => controller.HasExited);

        var printed = new ToolResult(
            controller.ExitCode,
            await controller.StandardOutput.ReadToEndAsync(),
            string.Join('\n', news)
        ).Succeeded();
        Assert.Equal([Vec2.Zero, Vec2.Zero, Vec2.Zero], lostAt);
        Assert.Equal(("arrived", 0, 0), ((string)printed.Json["outcome"]!, (int)printed.Json["contacts"]!, contacts));
        using var recorded = RecordedRun.Open(_scratch["run.db"]);
        var away = recorded
            .Frames()
            .Where(frame => frame.Notes.Outages.Any(outage => outage.Contains("cannot be reached")))
            .ToList();
        Assert.NotEmpty(away);
        Assert.All(away, frame => Assert.Equal([Vec2.Zero, Vec2.Zero, Vec2.Zero], frame.Sent.ToList()));
        Assert.All(room.Cars.Zip(places), car => Expect.AtLeast(3, (car.First.State.Position - car.Second).Length));
        Assert.Null(await Recorded.VerifyAsync(_scratch["run.db"]));

        // Each call is one life of the server. The room outlives it.
        Task ServeAsync(Func<bool> until) =>
            Task.Factory.StartNew(
                () =>
                {
                    using var server = new VirtualLabServer(room, lab.Lab, TimeProvider.System);
                    while (!until())
                        server.Serve(room.Now + 0.1, CancellationToken.None);
                },
                TaskCreationOptions.LongRunning
            );
    }

    public void Dispose() => _scratch.Dispose();
}
