using BenchmarkDotNet.Attributes;
using SwarmActors.Core.Behaviours.Crowds;
using SwarmActors.Core.Geometry;

namespace SwarmActors.Benchmarks.Kernels;

/// <summary>One decision of a pedestrian: scoring 56 candidate velocities against each neighbour.</summary>
[BenchmarkCategory(nameof(CandidateVelocityBenchmark))]
public class CandidateVelocityBenchmark
{
    private const int Count = CandidateVelocities.Storage / 3;
    private const double Space = 0.5;
    private const double Horizon = 3;
    private const double Weight = 2;

    private (Vec2 Offset, Vec2 Velocity)[] _others = [];

    [GlobalSetup]
    public void Setup()
    {
        var random = new Random(1);
        _others =
        [
            .. Enumerable
                .Range(0, Kernels.Cases * Kernels.Neighbours)
                .Select(_ => (random.InAnnulus(0.3, 2.3), random.InAnnulus(0, 1))),
        ];
        Kernels.AssertEqual(Scalar(), Vector());
    }

    [Benchmark(Baseline = true, OperationsPerInvoke = Kernels.Cases)]
    public double Scalar() => ChooseVelocities(isScalar: true);

    [Benchmark(OperationsPerInvoke = Kernels.Cases)]
    public double Vector() => ChooseVelocities(isScalar: false);

    private static void Avoid(Span<double> storage, Vec2 offset, Vec2 velocity)
    {
        for (var i = 0; i < Count; i++)
        {
            var closing = new Vec2(storage[i], storage[Count + i]) - velocity;
            var seconds = double.ClampNative(offset.Dot(closing) / (closing.LengthSquared + 1e-9), 0.25, Horizon);
            var depth = double.MaxNative(1 - (offset - closing * seconds).LengthSquared * (1 / (Space * Space)), 0);
            storage[2 * Count + i] += depth * depth * Weight / (seconds + 0.5);
        }
    }

    private double ChooseVelocities(bool isScalar)
    {
        Span<double> storage = stackalloc double[CandidateVelocities.Storage];
        var sum = 0.0;
        for (var first = 0; first < _others.Length; first += Kernels.Neighbours)
        {
            var candidates = new CandidateVelocities(Vec2.UnitX, Vec2.UnitX, speed: 1, topSpeed: 1, side: -1, storage);
            foreach (var (offset, velocity) in _others.AsSpan(first, Kernels.Neighbours))
            {
                if (isScalar)
                    Avoid(storage, offset, velocity);
                else
                    candidates.Avoid(offset, velocity, Space, Horizon, Weight);
            }

            sum += candidates.Best().X;
        }

        return sum;
    }
}
