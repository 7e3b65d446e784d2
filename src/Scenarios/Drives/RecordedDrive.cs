using SwarmActors.Core.Scripts;
using SwarmActors.Recording.Playback;
using SwarmActors.Scenarios.Files;

namespace SwarmActors.Scenarios.Drives;

/// <summary>Takes the wheelchair's drive out of an earlier run.</summary>
public static class RecordedDrive
{
    private static ReadOnlySpan<byte> Sqlite => "SQLite format 3\0"u8;

    /// <summary>By how it begins. A file that cannot be read is left to the reader of tables to explain.</summary>
    public static bool IsARun(string path)
    {
        try
        {
            // Opening a pipe would take its first bytes away.
            if (new FileInfo(path) is not { Exists: true, Length: > 0 })
                return false;

            using var file = new FileStream(path, FileMode.Open, FileAccess.Read, FileShare.ReadWrite);
            Span<byte> start = stackalloc byte[Sqlite.Length];
            file.ReadAtLeast(start, start.Length, throwOnEndOfStream: false);
            return start.SequenceEqual(Sqlite);
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException or ArgumentException)
        {
            return false;
        }
    }

    /// <summary>A sample for each tick in which the chair was seen; null after saying what is wrong.</summary>
    internal static ImmutableArray<TimedPoint>? Read(string path, Location blame, Problems problems)
    {
        problems.Files.Add(path);
        try
        {
            using var run = RecordedRun.Open(path);
            var (chair, rate) = (run.Scenario.Cars.Length, run.Scenario.Rate);
            ImmutableArray<TimedPoint> samples =
            [
                .. from frame in run.Scenario.Wheelchair is null ? [] : run.Frames()
                where !(run.Scenario.IsReal(chair) && frame.Notes.IsUnseen(chair))
                select new TimedPoint(rate.SecondsIn(frame.Tick), frame.States[chair].Position),
            ];
            if (run.IsCutShort)
                problems.Warn(blame, $"the run \"{path}\" was cut short, so the drive ends at its last commit.");
            if (samples.Length >= 2)
                return samples;
            InputFile.Refuse(path, blame, problems, "holds no drive of a wheelchair. Name a run that does");
        }
        catch (RunFileException bad)
        {
            problems.Error(blame, $"\"{path}\": {bad.Message}");
        }

        return null;
    }
}
