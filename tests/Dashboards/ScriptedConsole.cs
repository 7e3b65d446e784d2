using SwarmActors.Core.Acts;
using SwarmActors.Supervisors.Runs;

namespace SwarmActors.Tests.Dashboards;

/// <summary>An operator console that issues acts at set ticks. It refuses the same acts that a live run would.</summary>
internal sealed class ScriptedConsole(params (int Tick, Act Act)[] acts) : IOperatorConsole
{
    private int _tick;

    public Func<int, bool> IsStoppedAt { get; init; } = _ => false;

    public bool IsHalted => IsStoppedAt(_tick);

    public ImmutableArray<int> Watched { get; init; } = [];

    public List<string> Refusals { get; } = [];

    public ImmutableArray<Act> Take(int tick, Scenario scenario, Frame? newest)
    {
        _tick = tick;
        var taken = ImmutableArray<Act>.Empty;
        foreach (var (_, act) in acts.Where(each => each.Tick == tick))
        {
            if (Vetting.Refusal(act, scenario.After(taken, tick), tick, newest) is { } refusal)
                Refusals.Add(refusal);
            else
                taken = taken.Add(act);
        }

        return taken;
    }

    public void Show(Frame frame, TimeSpan latency) { }
}
