using MessagePack;
using SwarmActors.Clustering.Jobs;
using SwarmActors.Episodes.Benchmarking;
using SwarmActors.Studies.Jobs;
using SwarmActors.Studies.Scoring;
using SwarmActors.Studies.Stress;
using SwarmActors.Studies.Sweeps;
using SwarmActors.Studies.Tuning;

namespace SwarmActors.Cli.Studies;

/// <summary>The jobs that a node of a cluster runs. Only the types listed here can be decoded.</summary>
internal static class JobKinds
{
    private static readonly Type[] Types =
    [
        typeof(MeasureJob),
        typeof(StressJob),
        typeof(ComfortJob),
        typeof(PathJob),
        typeof(EpisodeJob),
    ];

    private static readonly MessagePackSerializerOptions Options = MessagePackSerializerOptions.Standard.WithSecurity(
        MessagePackSecurity.UntrustedData
    );

    public static JobHost HostFor(BatchRunner runner) =>
        new(BatchRunner.LocalWidth, (kind, bytes, stop) =>
            (
                (IJob)
                    MessagePackSerializer.Deserialize(
                        Types.Single(type => type.Name == kind),
                        bytes,
                        Options,
                        CancellationToken.None
                    )!
            ).RunEncodedAsync(runner, stop)
        );
}
