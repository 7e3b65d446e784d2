using BenchmarkDotNet.Attributes;
using SwarmActors.Core.Bodies;
using SwarmActors.Core.Geometry;
using SwarmActors.Core.Safety;
using SwarmActors.Scenarios;

namespace SwarmActors.Benchmarks.Kernels;

/// <summary>
/// The guard's check of one command. Scalar adds a constraint for each neighbour in range; Vector first filters the neighbours
/// in a broad phase, four at a time.
/// </summary>
[BenchmarkCategory(nameof(GuardConstraintBenchmark))]
public class GuardConstraintBenchmark
{
    private const double Radius = 0.15;
    private const int CarsPerCase = 1 + Kernels.Neighbours;

    private readonly VelocityConstraints _constraints = new();
    private readonly int[] _ids = [.. Enumerable.Range(0, Kernels.Cases * CarsPerCase)];
    private StoppingEnvelope[] _cars = [];
    private StoppingDisc[] _discs = [];

    [GlobalSetup]
    public void Setup()
    {
        var random = new Random(1);
        var scenario = new ScenarioSource("one.yaml", "cars: [{start: [0, 0]}]").Load().Scenario;
        _cars = Array.ConvertAll(_ids, _ =>
        {
            var state = new BodyState(Vec2.Zero, 0, random.InAnnulus(0.7, 1));
            var car = new StoppingEnvelope(scenario.Cars[0] with { Start = state }, scenario.Rate, sensing: null);
            car.Observe(state, default);
            return car;
        });
        _discs = Array.ConvertAll(_ids, id =>
            (id % CarsPerCase == 0 ? Vec2.Zero : random.InAnnulus(0.7, 2.3)) is var at
                ? new StoppingDisc(at.X, at.Y, Radius + _cars[id].Reach)
                : default
        );
        Kernels.AssertEqual(Scalar(), Vector());
    }

    [Benchmark(Baseline = true, OperationsPerInvoke = Kernels.Cases)]
    public int Scalar() => CountPassed(usesBroadPhase: false);

    [Benchmark(OperationsPerInvoke = Kernels.Cases)]
    public int Vector() => CountPassed(usesBroadPhase: true);

    private int CountPassed(bool usesBroadPhase)
    {
        Span<int> others = stackalloc int[CarsPerCase];
        var passed = 0;
        for (var id = 0; id < _cars.Length; id += CarsPerCase)
        {
            var car = _cars[id];
            var broadPhase = new BroadPhase(_cars[id], Vec2.Zero, Radius, _cars[id].Velocity);
            var near = _ids.AsSpan(id + 1, Kernels.Neighbours);
            _constraints.Reset(car, car.Velocity);
            foreach (
                var other in others[
                    ..(
                        usesBroadPhase
                            ? broadPhase.MayBind(near, _discs, _cars.Length, others)
                            : broadPhase.InRange(near, _discs, others)
                    )
                ]
            )
            {
                _constraints.Add(Clearance.FromDisc(-new Vec2(_discs[other].X, _discs[other].Y), Radius), Radius, _cars[other]);
            }

            passed += _constraints.Passes(car.Velocity) ? 1 : 0;
        }

        return passed;
    }
}
