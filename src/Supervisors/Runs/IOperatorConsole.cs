using SwarmActors.Core.Acts;
using SwarmActors.Core.Runs;
using SwarmActors.Core.Setup;

namespace SwarmActors.Supervisors.Runs;

/// <summary>A run's interface to the dashboard. The run calls it between ticks, so no call may block.</summary>
public interface IOperatorConsole
{
    /// <summary>The emergency stop of a simulation. A lab's goes straight to its radio.</summary>
    bool IsHalted { get; }

    /// <summary>The cars that are to report the forces behind their decisions.</summary>
    ImmutableArray<int> Watched { get; }

    /// <summary>Returns the acts to apply before a tick. It is called once for each tick.</summary>
    /// <param name="newest">The frame before it.</param>
    ImmutableArray<Act> Take(int tick, Scenario scenario, Frame? newest);

    void Show(Frame frame, TimeSpan latency);
}
