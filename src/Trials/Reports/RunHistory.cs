using SwarmActors.Core.Acts;
using SwarmActors.Core.Runs;
using SwarmActors.Core.Setup;
using SwarmActors.Recording.Playback;

namespace SwarmActors.Trials.Reports;

/// <summary>What a report needs that only a run's frames tell.</summary>
public sealed class RunHistory(Scenario scenario)
{
    /// <summary>With every act so far.</summary>
    public Scenario Scenario { get; private set; } = scenario;

    public Homes Homes { get; } = new(scenario.Cars.Length);

    public Encounters Encounters { get; } = new(scenario);

    public TimeAxis TimeAxis { get; } = new(scenario.Rate);

    public void Note(Frame frame)
    {
        TimeAxis.Note(frame);
        Encounters.Note(frame);
        Scenario = Scenario.After(frame);

        Homes.Note(frame);
    }
}
