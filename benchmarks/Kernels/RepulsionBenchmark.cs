using BenchmarkDotNet.Attributes;
using SwarmActors.Core.Behaviours;
using SwarmActors.Core.Bodies;
using SwarmActors.Core.Geometry;

namespace SwarmActors.Benchmarks.Kernels;

/// <summary>The exponential repulsion of the force models. The scalar version uses the platform's <c>Math.Exp</c>.</summary>
[BenchmarkCategory(nameof(RepulsionBenchmark))]
public class RepulsionBenchmark
{
    private const double Falloff = 0.3;
    private const double Space = 0.2;

    private Neighbour[][] _cases = [];

    [GlobalSetup]
    public void Setup()
    {
        var random = new Random(1);
        _cases =
        [
            .. Enumerable
                .Range(0, Kernels.Cases * Kernels.Neighbours)
                .Select(_ => random.InAnnulus(0.3, 2.3))
                .Select(at => new Neighbour(0, BodyKind.Car, IsPeer: true, at, 0.15, Vec2.Zero, at.Length - 0.3, -at.Unit()))
                .Chunk(Kernels.Neighbours),
        ];
        Kernels.AssertEqual(Scalar(), Vector());
    }

    [Benchmark(Baseline = true, OperationsPerInvoke = Kernels.Cases)]
    public double Scalar()
    {
        var sum = Vec2.Zero;
        foreach (var neighbours in _cases)
        {
            foreach (ref readonly var other in neighbours.AsSpan())
                sum += other.Away * Math.Exp((Space - other.Gap) / Falloff);
        }

        return sum.Length;
    }

    [Benchmark(OperationsPerInvoke = Kernels.Cases)]
    public double Vector()
    {
        var sum = Vec2.Zero;
        foreach (var neighbours in _cases)
            sum += Steering.Repulsion(neighbours, Falloff, Space, Space);

        return sum.Length;
    }
}
