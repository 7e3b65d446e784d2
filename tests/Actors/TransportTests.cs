using System.Diagnostics;
using SwarmActors.Agents.Batching;
using SwarmActors.Supervisors.Runs;
using SwarmActors.Tests.Clusters;

namespace SwarmActors.Tests.Actors;

/// <summary>A message for each car, and the batch request that large crowds get in its place.</summary>
public class TransportTests
{
    [Theory]
    [InlineData(2, false)]
    [InlineData(128, false)]
    [InlineData(129, true)]
    public async Task Only_a_crowd_of_over_128_is_asked_in_batches(int cars, bool isBatched)
    {
        var sawABatch = false;
        var behaviours = Scripted.Catalogue(
            (_, honest) =>
            {
                if (new StackTrace().GetFrames().Any(frame => frame.GetMethod()?.DeclaringType == typeof(BatchDispatch)))
                    sawABatch = true;

                return honest;
            }
        );

        await TestEngine.RunAsync(
            TestEngine.Load(Crowd(cars, seconds: 0.05), behaviours),
            new RunOptions { Behaviours = behaviours }
        );

        Assert.Equal(isBatched, sawABatch);
    }

    // A cluster sends every car a message of its own, whatever the size of the crowd.
    [Fact]
    public async Task Batches_and_messages_give_the_same_run_also_when_cars_crash()
    {
        var behaviours = Scripted.Catalogue(
            (self, honest) => Math.Abs(self.Position.X * 1e6) % 400 < 1 ? throw new InvalidOperationException("a bug") : honest
        );
        var scenario = TestEngine.Load(Crowd(cars: 200, seconds: 2), behaviours);
        using var workers = new FakeWorkers((await TestEngine.Engine).System, behaviours);
        workers.Join("a");

        var batched = await TestEngine.RunAsync(scenario, new RunOptions { Behaviours = behaviours });
        var byMessage = await TestEngine.RunAsync(scenario, workers.Options(realTime: false) with { Behaviours = behaviours });

        Expect.AtLeast(20, batched.Tally.Restarts);
        Assert.Equal(byMessage.Tally, batched.Tally);
    }

    private static string Crowd(int cars, double seconds) =>
        $"{{duration: {seconds}, arena: {{width: 14, height: 14}}, crowds: [{{count: {cars}, goals: random, behaviour: scripted}}]}}";
}
