using SwarmActors.Core.Behaviours;
using SwarmActors.Supervisors.Runs;

namespace SwarmActors.Tests.Behaviours;

public class MemoryTests
{
    private const string Surprised =
        "{duration: 8, wheelchair: {start: [0, 2]}, cars: [{start: [-1, 0], goals: [2, 0], behaviour: {reaction: surprised, reaction_for: 3}}]}";

    [Theory]
    [InlineData("actor-crash", "car1")]
    [InlineData("message-loss", "car1")]
    [InlineData("actor-crash", "neighbourhood")]
    public async Task A_reaction_is_not_begun_again_after_a_restart(string fault, string target)
    {
        var run = await TestEngine.RunAsync(Surprised, $"faults=[{{kind: {fault}, target: {target}, at: 2, for: 0.03}}]");

        Assert.InRange(SetsOffAt(run), 3, 3.7);
    }

    [Fact]
    public async Task Nor_after_a_move_to_another_node()
    {
        var moved = new Circumstances(Stop: false, [new Disruption(0, DisruptionKind.Moved, "node2")]);
        var options = new RunOptions { Impose = tick => tick == 200 ? moved : Circumstances.Normal };

        Assert.InRange(SetsOffAt(await TestEngine.RunAsync(TestEngine.Load(Surprised), options)), 3, 3.5);
        Assert.InRange(
            SetsOffAt(await TestEngine.RunAsync(TestEngine.Load(Surprised, "defaults.model_revision=3"), options)),
            5,
            5.5
        );
    }

    [Fact]
    public async Task A_car_that_keeps_losing_its_answers_still_finds_its_way_round_a_wall()
    {
        var faults = Enumerable.Range(1, 25).Select(second => $"{{kind: message-loss, target: car1, at: {second}, for: 0.03}}");
        var run = await TestEngine.RunAsync(
            "{duration: 25, obstacles: [{at: [0, 0], size: [0.1, 3]}], cars: [{start: [-1.5, 0], goals: [1.5, 0]}]}",
            $"faults=[{string.Join(", ", faults)}]"
        );

        Assert.Equal(Outcome.Arrived, run.Summary.Outcome);
    }

    [Fact]
    public async Task A_plug_in_gets_back_what_it_saved_and_the_next_behaviour_does_not()
    {
        List<double[]> given = [];
        var model = new BehaviourModel("counter", [], context =>
        {
            lock (given)
                given.Add([.. context.Memory]);
            return new Counter(context.Memory.FirstOrDefault());
        });
        var behaviours = new BehaviourCatalogue([.. BehaviourCatalogue.BuiltIn.Models, model]);
        var scenario = TestEngine.Load(
            "{duration: 2, cars: [{start: [0, 0], behaviour: counter}], timeline: [{at: 1.5, behaviour: counter}], faults: [{kind: actor-crash, target: car1, at: 1, for: 0.01}]}",
            behaviours
        );

        await TestEngine.RunAsync(scenario, new RunOptions { Behaviours = behaviours });

        Assert.Equal([100], Assert.Single(given, memory => memory.Length > 0));
    }

    private static double SetsOffAt(Trace run) => run.Frames.First(frame => frame.States[0].Position.X > -0.9).Tick / 100.0;

    private sealed class Counter(double decisions) : IBehaviour
    {
        public double Range => 0;

        public Intent Decide(in Situation situation)
        {
            decisions++;
            return Intent.Velocity(Vec2.Zero);
        }

        public void Save(ICollection<double> memory) => memory.Add(decisions);
    }
}
