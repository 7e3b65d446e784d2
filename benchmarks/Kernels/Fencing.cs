using BenchmarkDotNet.Attributes;
using SwarmActors.Core.Bodies;
using SwarmActors.Core.Geometry;
using SwarmActors.Core.Safety;
using SwarmActors.Scenarios;

namespace SwarmActors.Benchmarks.Kernels;

/// <summary>Whether the guard passes a command: by a constraint to each neighbour in sight in turn, or by a broad phase over four at a time first.</summary>
[BenchmarkCategory(nameof(Fencing))]
public class Fencing
{
    private const double Radius = 0.15;
    private const int Each = 1 + Kernels.Neighbours;

    private readonly VelocityConstraints _constraints = new();
    private readonly int[] _ids = [.. Enumerable.Range(0, Kernels.Cases * Each)];
    private StoppingEnvelope[] _cars = [];
    private StoppingDisc[] _claims = [];

    [GlobalSetup]
    public void Setup()
    {
        var random = new Random(1);
        var scenario = new ScenarioSource("one.yaml", "cars: [{start: [0, 0]}]").Load().Scenario;
        _cars = Array.ConvertAll(_ids, _ =>
        {
            var state = new BodyState(Vec2.Zero, 0, random.Within(0.7, 1));
            var car = new StoppingEnvelope(scenario.Cars[0] with { Start = state }, scenario.Rate, sensing: null);
            car.Observe(state, default);
            return car;
        });
        _claims = Array.ConvertAll(_ids, id =>
            (id % Each == 0 ? Vec2.Zero : random.Within(0.7, 2.3)) is var at
                ? new StoppingDisc(at.X, at.Y, Radius + _cars[id].Reach)
                : default
        );
        Kernels.Agree(Scalar(), Vector());
    }

    [Benchmark(Baseline = true, OperationsPerInvoke = Kernels.Cases)]
    public int Scalar() => CountPassed(glances: false);

    [Benchmark(OperationsPerInvoke = Kernels.Cases)]
    public int Vector() => CountPassed(glances: true);

    private int CountPassed(bool glances)
    {
        Span<int> others = stackalloc int[Each];
        var passed = 0;
        for (var id = 0; id < _cars.Length; id += Each)
        {
            var car = _cars[id];
            var broadPhase = new BroadPhase(_cars[id], Vec2.Zero, Radius, _cars[id].Velocity);
            var near = _ids.AsSpan(id + 1, Kernels.Neighbours);
            _constraints.Reset(car, car.Velocity);
            foreach (
                var other in others[
                    ..(
                        glances
                            ? broadPhase.MayBind(near, _claims, _cars.Length, others)
                            : broadPhase.InRange(near, _claims, others)
                    )
                ]
            )
            {
                _constraints.Add(Clearance.FromDisc(-new Vec2(_claims[other].X, _claims[other].Y), Radius), Radius, _cars[other]);
            }

            passed += _constraints.Passes(car.Velocity) ? 1 : 0;
        }

        return passed;
    }
}
