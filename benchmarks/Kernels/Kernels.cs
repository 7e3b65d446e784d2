using BenchmarkDotNet.Configs;
using BenchmarkDotNet.Jobs;
using BenchmarkDotNet.Running;
using BenchmarkDotNet.Toolchains.InProcess.Emit;

namespace SwarmActors.Benchmarks.Kernels;

/// <summary>The inner loops, each beside a scalar twin that is first checked to give the same.</summary>
internal static class Kernels
{
    /// <summary>Each kernel goes through so many cases, which is more than the processor can learn the branches of.</summary>
    public const int Cases = 2048;

    /// <summary>About how many others a car of the workload has within its range.</summary>
    public const int Neighbours = 8;

    public static bool Report()
    {
        var config = ManualConfig
            .CreateMinimumViable()
            .WithArtifactsPath(Path.Combine(AppContext.BaseDirectory, "kernels"))
            .WithOptions(ConfigOptions.JoinSummary | ConfigOptions.DisableLogFile)
            .AddLogicalGroupRules(BenchmarkLogicalGroupRule.ByCategory)
            .AddJob(Job.Default.WithToolchain(InProcessEmitToolchain.Instance).WithWarmupCount(3).WithIterationCount(8));
        return BenchmarkRunner
                .Run([typeof(Avoiding), typeof(Fencing), typeof(Repelling)], config)
                .SelectMany(summary => summary.Reports)
                .Count(report => report.Success) == 6;
    }

    public static void Agree(double scalar, double vector)
    {
        if (!(Math.Abs(scalar - vector) <= 1e-9 * Math.Abs(scalar)))
            throw new InvalidOperationException($"The scalar kernel gives {scalar}, and the vector one {vector}.");
    }

    public static Core.Geometry.Vec2 Within(this Random random, double least, double most) =>
        Core.Geometry.Vec2.FromAngle(random.NextDouble() * Math.Tau)
        * Math.Sqrt(double.Lerp(least * least, most * most, random.NextDouble()));
}
