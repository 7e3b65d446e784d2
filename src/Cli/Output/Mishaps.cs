using SwarmActors.Core.Runs;
using SwarmActors.Core.Setup;

namespace SwarmActors.Cli.Output;

/// <summary>Watches a run for what did not go as its scenario says, although the run went on.</summary>
internal sealed class Mishaps(Scenario scenario)
{
    private Disruption? _firstCrash;
    private Frame? _last;

    public void Note(Frame frame)
    {
        _last = frame;
        foreach (var disruption in frame.Notes.Circumstances.Disruptions)
            _firstCrash ??= disruption.Kind == DisruptionKind.Restarted ? disruption : null;
    }

    public IEnumerable<string> Describe()
    {
        if (_firstCrash is var (body, _, cause))
            yield return $"the actor of {scenario.ListBodies()[body].Name} crashed and was restarted: {cause}";

        foreach (var car in (_last?.Notes.Absent ?? []).Select(id => scenario.Cars[id]))
        {
            if (_last is not null && car.Schedule.IsOnAt(_last.Tick))
                yield return $"{car.Name} was never added, because its start was never clear. Move it.";
        }
    }
}
