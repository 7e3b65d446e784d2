using SwarmActors.Core.Runs;
using SwarmActors.Core.Setup;

namespace SwarmActors.Clustering.Gateway;

/// <summary>The run that recorder and dashboard nodes follow.</summary>
/// <param name="name">No other trial has it. Copies of the file are named after it.</param>
/// <param name="file">Null if the run is not recorded.</param>
public sealed class Trial(string name, Scenario scenario, string? file)
{
    private volatile Frame? _newest;

    public string Name => name;

    public Scenario Scenario => scenario;

    public string? File => file;

    public Frame? Newest => _newest;

    public Homes Homes { get; } = new(scenario.Cars.Length);

    public void Note(Frame frame)
    {
        Homes.Note(frame);
        _newest = frame;
    }
}
