using SwarmActors.Core.Acts;
using SwarmActors.Core.Runs;
using SwarmActors.Core.Setup;

namespace SwarmActors.Supervisors.Runs;

/// <summary>The dashboard, as a run sees it. The run calls it between ticks, so no call may wait.</summary>
public interface IOperatorConsole
{
    /// <summary>The emergency stop of a simulation. A lab's goes straight to its radio.</summary>
    bool IsHalted { get; }

    /// <summary>The cars that are to say how they decide.</summary>
    ImmutableArray<int> Watched { get; }

    /// <summary>What is to be done before a tick. It is asked once for each.</summary>
    /// <param name="newest">The frame before it.</param>
    ImmutableArray<Act> Take(int tick, Scenario scenario, Frame? newest);

    void Show(Frame frame, TimeSpan latency);
}
