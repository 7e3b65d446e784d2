using SwarmActors.Core.Behaviours;
using SwarmActors.Dashboard.Live;
using SwarmActors.Tests.Clusters;
using SwarmActors.Tests.Ros;

namespace SwarmActors.Tests.Labs;

/// <summary>
/// Events that must not release the emergency stop; each test is named after one. The stop is pressed at 2 s, the event
/// follows, and a person arms at 5 s.
/// </summary>
public sealed class LatchTests
{
    [Fact]
    public Task A_radio_that_is_connected_again()
    {
        var lab = new VirtualTimeLab(TestEngine.Load("head-on"));
        lab.At(2.5, () => lab.HardwareInterface.Attach(null));
        lab.At(3.5, lab.AttachRadio);
        return StaysLatchedAsync(lab);
    }

    [Fact]
    public Task A_tracker_that_comes_back() =>
        StaysLatchedAsync(
            new VirtualTimeLab(TestEngine.Load("head-on")) { Tamper = (time, poses) => time is > 2.5 and < 3.5 ? [] : poses }
        );

    [Fact]
    public Task A_rosbridge_that_is_connected_again_and_whose_stop_topic_says_false()
    {
        var lab = RosLabs.Of(RosLabs.Mixed);
        lab.At(2.5, () =>
        {
            lab.Room.Ros!.Disconnect();
            lab.HardwareInterface.Ros!.Connect();
        });
        lab.At(3.5, () => lab.Room.Ros!.SetStop(false));
        return StaysLatchedAsync(lab);
    }

    [Theory]
    [InlineData("{kind: actor-crash, target: gateway, at: 1.5, for: 0.01}")]
    [InlineData("{kind: actor-crash, target: neighbourhood, at: 1.5, for: 0.01}")]
    [InlineData("{kind: actor-crash, target: red, at: 1.5, for: 0.01}")]
    [InlineData("{kind: emergency-stop, at: 0.5, for: 0.1}, {kind: emergency-stop, at: 1.5, for: 0.5}")]
    public Task An_actor_that_is_restarted_or_the_end_of_a_scenarios_own_stop(string faults) =>
        StaysLatchedAsync(new VirtualTimeLab(TestEngine.Load("head-on", $"faults=[{faults}]")));

    [Fact]
    public async Task A_take_over_by_another_node()
    {
        using var workers = await FakeWorkers.WithAsync("a", "b");
        var lab = new VirtualTimeLab(TestEngine.Load("head-on"));
        lab.At(3, () => workers.Remove("a"));

        var run = await StaysLatchedAsync(lab, options => options with { Workers = workers });

        Assert.NotEmpty(run.Disruptions(DisruptionKind.Orphaned));
    }

    [Fact]
    public Task Any_request_from_a_page_except_arming_with_the_current_stop_count()
    {
        var lab = new VirtualTimeLab(TestEngine.Load("head-on"));
        var dashboard = new LiveDashboard(TimeProvider.System);
        string[] requests =
        [
            """{"do": "arm"}""",
            """{"do": "arm", "index": 2}""",
            """{"do": "play"}""",
            """{"do": "reset"}""",
            """{"do": "open", "name": "head-on"}""",
            """{"do": "switch", "name": "seek"}""",
        ];
        dashboard.Attach(lab.HardwareInterface);
        dashboard.Open(lab.Run.Scenario, new DashboardPermissions(BehaviourCatalogue.BuiltIn));
        lab.At(3, () =>
        {
            using var page = dashboard.Admit();
            Array.ForEach(requests, page.Hear);
        });
        return StaysLatchedAsync(lab, options => options with { Console = dashboard });
    }

    [Fact]
    public void A_stop_on_the_page_before_the_lab_is_open_overrules_the_arm_flag()
    {
        var lab = new VirtualTimeLab(TestEngine.Load("head-on"));
        var dashboard = new LiveDashboard(TimeProvider.System);

        dashboard.Stop();
        dashboard.Attach(lab.HardwareInterface);

        Assert.False(lab.HardwareInterface.TryArm(stops: 0));
    }

    private static async Task<Trace> StaysLatchedAsync(
        VirtualTimeLab lab,
        Func<Supervisors.Runs.RunOptions, Supervisors.Runs.RunOptions>? change = null
    )
    {
        lab.At(2, lab.HardwareInterface.Disarm);
        lab.At(5, lab.Arm);
        var trial = lab.Prepare();
        var options = lab.Options(trial);

        var run = await TestEngine.RunAsync(trial, change?.Invoke(options) ?? options);

        Assert.All([0, 1, 2], car => Assert.True(lab.BrakesAfter(2, car) <= 0.03 && lab.StandsBetween(2.03, 5, car)));
        Assert.Equal(Outcome.Arrived, run.Summary.Outcome);
        return run;
    }
}
