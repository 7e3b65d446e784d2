using SwarmActors.Core.Scripts;
using SwarmActors.Recording.Playback;
using SwarmActors.Scenarios.Drives;
using SwarmActors.Scenarios.Files;

namespace SwarmActors.Studies.Drives;

/// <summary>Reads the wheelchair's drive from the file of an earlier run.</summary>
public sealed class RunDriveReader : IRunDriveReader
{
    public bool IsRunFile(string path) => RecordedRun.IsAt(path);

    public ImmutableArray<TimedPoint>? Read(string path, SourceLocation errorAt, Problems problems)
    {
        problems.Files.Add(path);
        try
        {
            using var run = RecordedRun.Open(path);
            var chair = run.Scenario.Cars.Length;
            var rate = run.Scenario.Rate;
            var timeAxis = new TickClockCheck(rate);
            ImmutableArray<TimedPoint> samples =
            [
                .. from frame in run.Scenario.Wheelchair is null ? [] : timeAxis.Noting(run.Frames())
                where frame.Shows(run.Scenario, chair)
                select new TimedPoint(rate.SecondsIn(frame.Tick), frame.States[chair].Position),
            ];
            if (run.IsCutShort)
                problems.Warn(errorAt, $"the run \"{path}\" was cut short, so the drive ends at its last commit.");
            if (timeAxis.Warning is { } doubt)
                problems.Warn(errorAt, $"\"{path}\": {doubt}");
            if (samples.Length >= 2)
                return samples;
            InputFile.Refuse(path, errorAt, problems, "holds no drive of a wheelchair. Name a run that does");
        }
        catch (RunFileException bad)
        {
            problems.Error(errorAt, $"\"{path}\": {bad.Message}");
        }

        return null;
    }
}
