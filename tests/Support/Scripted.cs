using SwarmActors.Core.Behaviours;
using SwarmActors.Supervisors.Clocks;

namespace SwarmActors.Tests.Support;

/// <summary>The behaviour <c>scripted</c>: it decides as <c>wheelchair-crowd</c> does, and lets the test interfere.</summary>
internal sealed class Scripted(IBehaviour honest, Func<BodyState, Intent, Intent> interfere) : IBehaviour
{
    public double Range => honest.Range;

    public static BehaviourCatalogue Catalogue(Func<BodyState, Intent, Intent> interfere)
    {
        var crowd = BehaviourCatalogue.BuiltIn.Find("wheelchair-crowd")!;
        return new([
            .. BehaviourCatalogue.BuiltIn.Models,
            new("scripted", crowd.Parameters, context => new Scripted(crowd.Create(context), interfere)),
        ]);
    }

    public Intent Decide(in Situation situation) => interfere(situation.Self, honest.Decide(situation));
}

/// <summary>A real-time clock that beats when the test says so.</summary>
internal sealed class ManualClock : IClock, IDisposable
{
    private Action<int>? _beat;

    public IDisposable Start(TimeSpan period, Action<int> beat)
    {
        _beat = beat;
        return this;
    }

    public void Beat() => _beat?.Invoke(0);

    public void Dispose() => _beat = null;
}
