using BenchmarkDotNet.Configs;
using BenchmarkDotNet.Jobs;
using BenchmarkDotNet.Running;
using BenchmarkDotNet.Toolchains.InProcess.Emit;

namespace SwarmActors.Benchmarks.Kernels;

/// <summary>
/// Benchmarks the vectorised inner loops, each against a scalar version that is first checked to give the same result.
/// </summary>
internal static class Kernels
{
    /// <summary>The number of cases per kernel: too many for the branch predictor to learn.</summary>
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
                .Run([typeof(CandidateVelocityBenchmark), typeof(GuardConstraintBenchmark), typeof(RepulsionBenchmark)], config)
                .SelectMany(summary => summary.Reports)
                .Count(report => report.Success) == 6;
    }

    public static void AssertEqual(double scalar, double vector)
    {
        if (!(Math.Abs(scalar - vector) <= 1e-9 * Math.Abs(scalar)))
            throw new InvalidOperationException($"The scalar kernel gives {scalar}, and the vector one {vector}.");
    }

    public static Core.Geometry.Vec2 InAnnulus(this Random random, double minRadius, double maxRadius) =>
        Core.Geometry.Vec2.FromAngle(random.NextDouble() * Math.Tau)
        * Math.Sqrt(double.Lerp(minRadius * minRadius, maxRadius * maxRadius, random.NextDouble()));
}
