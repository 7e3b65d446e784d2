using MessagePack;
using SwarmActors.Core.Geometry;
using SwarmActors.Core.Setup;
using SwarmActors.Studies.Jobs;
using SwarmActors.Studies.Sweeps;

namespace SwarmActors.Studies.Scoring;

/// <summary>One run of a car in a recorded person's place. Its result is the car's position in each tick.</summary>
[MessagePackObject]
public sealed record PathJob([property: Key(0)] Scenario Scenario) : IJob<List<Vec2>>
{
    public async Task<List<Vec2>> RunAsync(BatchRunner runner, CancellationToken cancel)
    {
        var path = new List<Vec2>();
        var summary = await runner.RunAsync(Scenario, frame => path.Add(frame.States[0].Position), cancel);
        var car = Scenario.Cars[0];
        return summary is { Reason: null, Tally.Restarts: 0 }
            ? path
            : throw new StudyException(
                $"{car.Behaviour.Model} failed in the place of person {car.Name}: {summary.Reason ?? "it crashed"}."
            );
    }
}
