using SwarmActors.Core.Arms;
using SwarmActors.Core.Behaviours;
using SwarmActors.Scenarios;
using SwarmActors.Tests.Behaviours;

namespace SwarmActors.Tests.Scenarios;

[Trait("Tier", "Slow")]
public class BuiltInTests
{
    public static TheoryData<string> Names => [.. BuiltInScenarios.Names];

    [Theory]
    [MemberData(nameof(Names))]
    public async Task A_built_in_scenario_succeeds_with_the_guard_on_and_no_contact_and_verifies(string name)
    {
        using var scratch = new Scratch();
        var loaded = BuiltInScenarios.Find(name)!.Load(["guard=true"]);
        var run = await Recorded.RunAsync(scratch["run.db"], loaded.Scenario);

        Assert.Equal((name, 0), (loaded.Scenario.Name, loaded.Warnings.Length));
        Assert.Equal(
            (loaded.Scenario.Cars.Count(car => car.HasLastGoal), 0, 0),
            (run.Tally.Arrived, run.Tally.Contacts, run.Tally.Restarts)
        );
        Assert.True(MeetsSuccessCriterion(name, run));
        Expect.AtMost(0.05, run.Tally.Interventions / (double)(run.Tally.Ticks * loaded.Scenario.Cars.Length));
        Assert.Null(await Recorded.VerifyAsync(scratch["run.db"]));
        (await Tool.RunAsync("plot", scratch["run.db"], "--out", scratch["run.png"])).Succeeded();
    }

    [Fact]
    public void Every_behaviour_but_seek_and_the_classic_pedestrian_has_a_built_in_scenario() =>
        Assert.Equal(
            BehaviourCatalogue
                .BuiltIn.Models.Select(model => model.Name)
                .Where(name => name is not ("seek" or "classic-pedestrian"))
                .Order(),
            BuiltInScenarios
                .Names.SelectMany(name => TestEngine.Load(name).Cars)
                .Select(car => car.Behaviour.Model)
                .Distinct()
                .Order()
        );

    private static bool MeetsSuccessCriterion(string name, Trace run) =>
        name switch
        {
            "circle" or "grid" or "disperse" => Shapes.IsFormed(name, run.CarsAt(30)),
            "line" => Shapes.IsLine(run.CarsAt(30), 0.6),
            "formations" => Shapes.IsCircle(run.CarsAt(10), 3.5)
                && run.CarsAt(41.9).Count == 7
                && Shapes.IsCircle(run.CarsAt(41.9), 2.3)
                && Shapes.IsGrid(run.CarsAt(69), 2.8)
                && Shapes.IsLine(run.CarsAt(90), 0.7),
            "crowd" => run.Tally.GoalsPassed >= 80,
            "roadmap" => run.Tally.GoalsPassed >= 40,
            "flock" or "flock-predator" => Enumerable
                .Range(30, 31)
                .All(t => (run.CarsAt(t).Mean() - run.At(t).States[4].Position).Length < 2.8),
            "onboard-flock" => Enumerable
                .Range(10, 31)
                .All(t => run.CarsAt(t).Mean().Length < 1.5 && run.At(t).States.Take(6).All(car => car.Velocity.Length > 0.1)),
            "informed-flock" => run.Scenario.Cars.Index()
                .Where(car => !car.Item.Senses!.IsInformed)
                .Average(car => run.At(40).States[car.Index].Position.X - car.Item.Start.Position.X) > 1,
            "tanner-flock" => run.At(30)
                .States.All(car => car.Velocity.Length > 0.1 && (car.Velocity - run.At(30).States[0].Velocity).Length < 0.01),
            "stay-within" => run.StatesOf(0).All(car => car.Position.Length < 2)
                && run.StatesOf(0).Average(car => car.Velocity.Length) > 0.7,
            "arm" or "arm-wheelchair" => (
                run.Frames[^1].States[run.Scenario.IdOf(BodyKind.Target)!.Value].Position - Grip(run)
            ).Length < 0.02,
            _ => run.Summary.Outcome == Outcome.Arrived,
        };

    private static Vec2 Grip(Trace run) =>
        ArmPose
            .Tracked(run.Scenario.Arm!.Links, run.Frames[^1].States[run.Scenario.FirstLink..])
            .Segments.TakeLast(2)
            .Select(hand => hand.To)
            .Mean();
}
