using SwarmActors.Core.Scripts;
using SwarmActors.Scenarios.Files;

namespace SwarmActors.Scenarios.Drives;

/// <summary>Reads the wheelchair's drive from a run file, whose format this project does not know.</summary>
public interface IRunDriveReader
{
    bool IsRunFile(string path);

    /// <summary>A sample for each tick in which the chair was seen; null after adding an error.</summary>
    ImmutableArray<TimedPoint>? Read(string path, SourceLocation errorAt, Problems problems);
}
