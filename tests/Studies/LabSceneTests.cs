using SwarmActors.Scenarios;
using SwarmActors.Scenarios.Labs;

namespace SwarmActors.Tests.Studies;

public class LabSceneTests
{
    public static TheoryData<string> StudyScenes =>
        [.. BuiltInScenarios.Summaries().Where(scene => scene.Summary.StartsWith("A study scene")).Select(scene => scene.Name)];

    [Theory]
    [MemberData(nameof(StudyScenes))]
    public async Task Each_study_scene_has_a_version_that_fits_the_lab_and_that_a_rider_gets_through(string name)
    {
        var scenario = TestEngine.Load($"{name}-lab", "wheelchair.rider=careful", "defaults.motors=hobby");

        var run = await TestEngine.RunAsync(scenario);

        var (lab, _) = LabFile.Open(Path.Combine(TestPaths.Repository, "config/labs/virtual.yaml")).Adapt(scenario);
        Assert.Equal((3, 3, new Arena(6.1, 6.7)), (scenario.Cars.Length, lab.Lab.Cars.Length, scenario.Arena));
        Assert.Equal((Outcome.Arrived, 0, 0), (run.Summary.Outcome, run.Tally.Contacts, run.Tally.Bumps));
    }

    [Fact]
    public async Task A_car_that_loops_goes_round_its_goals_until_the_time_is_up()
    {
        var run = await TestEngine.RunAsync(
            "{duration: 20, cars: [{start: [0, 0], goals: [[1, 0], [1, 1], [0, 0]], loop: true}]}"
        );

        var goals = run.Frames.SelectMany(frame => frame.Notes.Progress).Select(change => change.Progress.Goal).ToList();
        Assert.Equal(Outcome.Duration, run.Summary.Outcome);
        Assert.Equal([new(1, 0), new(1, 1), new(0, 0), new(1, 0), new(1, 1), new Vec2(0, 0)], goals[..6]);
    }
}
