using MessagePack;
using SwarmActors.Core.Setup;
using SwarmActors.Studies.Jobs;
using SwarmActors.Studies.Tables;

namespace SwarmActors.Studies.Sweeps;

/// <summary>One run of a sweep, with every metric.</summary>
/// <param name="Source">For its row.</param>
[MessagePackObject]
public sealed record MeasureJob([property: Key(0)] Scenario Scenario, [property: Key(1)] string Source) : IJob<ResultRow>
{
    public async Task<ResultRow> RunAsync(BatchRunner runner, CancellationToken cancel) =>
        ResultRow.Of(await runner.MeasureAsync(Scenario, withDelays: true, cancel), Source);
}
