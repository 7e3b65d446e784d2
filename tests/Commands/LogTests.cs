using SwarmActors.Trials.Reports;

namespace SwarmActors.Tests.Commands;

public sealed class LogTests : IDisposable
{
    private readonly Scratch _scratch = new();

    public void Dispose() => _scratch.Dispose();

    [Fact]
    public async Task A_failed_run_has_a_log_beside_it_with_the_cause_and_the_stack_trace()
    {
        var faults = "faults=[{kind: actor-crash, target: gateway, at: 1}]";

        var result = await Tool.RunAsync("run", "head-on", "--set", faults, "--out", _scratch["run.db"], "--json");

        Assert.Equal((1, _scratch["run.log"]), (result.Status, (string)result.Json["log_file"]!));
        var log = File.ReadAllText(_scratch["run.log"]);
        Assert.Contains("error: tick 100: the actor gateway threw an exception", log);
        Assert.Contains("at SwarmActors.Gateways.GatewayActor.OnReceive", log);
        Assert.Contains("tick 100: the stop reason goes from None to ControlLoopDown", log);
        Assert.Contains("the run has failed: the gateway failed 9 times in a row", log);
        Assert.DoesNotContain("stop reason", result.Error);
    }

    [Theory]
    [InlineData("emergency-stop", "EmergencyStop")]
    [InlineData("actor-stall, target: neighbourhood", "ControlLoopDown")]
    [InlineData("journal-slow, seconds: 0.5", "JournalBehind")]
    [InlineData("pose-loss, target: wheelchair", "BodyNotTrusted")]
    public async Task The_log_level_shows_why_the_cars_stopped_and_a_run_that_ends_well_leaves_no_log(string fault, string reason)
    {
        var faults = $"faults=[{{kind: {fault}, at: 1, for: 1}}]";

        var result = await Tool.RunAsync(
            "run",
            "head-on",
            "--set",
            faults,
            "--out",
            _scratch["run.db"],
            "--log-level",
            "information"
        );

        Assert.Contains($"the stop reason goes from None to {reason}\n", result.Succeeded().Error);
        Assert.Contains($"the stop reason goes from {reason} to None\n", result.Error);
        Assert.Equal(["run.db"], _scratch.Files);
    }

    [Fact]
    public async Task A_car_that_stops_answering_is_named_and_one_that_recovered_is_not()
    {
        var run = await TestEngine.RunAsync(
            "head-on",
            "duration=5",
            "faults=[{kind: actor-stall, target: red, at: 2}, {kind: actor-stall, target: green, at: 1, for: 2}]"
        );
        var warnings = new RunWarnings();

        run.Frames.ForEach(warnings.Note);

        Assert.StartsWith("red gave no answer from 2.00 s on", Assert.Single(warnings.Describe(run.Scenario)));
    }
}
