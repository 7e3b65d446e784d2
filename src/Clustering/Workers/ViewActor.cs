using SwarmActors.Agents.Hosting;
using SwarmActors.Clustering.Wire;

namespace SwarmActors.Clustering.Workers;

/// <summary>Shows a dashboard node the newest frame. It skips those in between.</summary>
internal sealed class ViewActor(IScreen screen) : FollowerActor
{
    private static readonly TimeSpan Pause = TimeSpan.FromMilliseconds(20);

    private bool _hasBegun;

    protected override IWireMessage Question => new ViewWanted(_hasBegun);

    protected override TimeSpan Take(object answer)
    {
        if (!_hasBegun && answer is ViewGiven { Scenario: { } scenario })
        {
            screen.Begin(scenario);
            _hasBegun = true;
        }

        if (_hasBegun && answer is ViewGiven { Frame: { } frame })
            screen.Show(frame);

        return Pause;
    }

    protected override void PostStop() => screen.Clear();
}
