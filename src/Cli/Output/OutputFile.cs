using SwarmActors.Recording.Journal;
using SwarmActors.Scenarios.Files;

namespace SwarmActors.Cli.Output;

/// <summary>The rules for every file that a command writes: nothing is replaced unasked, and nothing is left half written.</summary>
internal static class OutputFile
{
    private const string RunsFolder = "runs";
    private const int LongestStem = 60;

    /// <param name="input">A file that the command reads, which not even <c>--force</c> may replace.</param>
    /// <exception cref="BadInputException">The path may not be written.</exception>
    public static void CheckFree(string path, bool force, string? input = null)
    {
        var fault = path switch
        {
            _ when string.IsNullOrWhiteSpace(path) => throw new BadInputException("--out", "the path is empty. Name a file."),
            _ when Directory.Exists(path) || Path.EndsInDirectorySeparator(path) => "this is a folder. Name a file in it.",
            _ when !File.Exists(path) => null,
            _ when File.Exists(input) && Resolved(input) == Resolved(path) => "this is the file that is being read. Choose another name.",
            _ when path.StartsWith("/dev/", StringComparison.Ordinal) && !path.StartsWith("/dev/shm/", StringComparison.Ordinal) => "this is a device. Name a file.",
            _ => force ? null : "this file exists. Choose another name, or add --force to replace it.",
        };
        if (fault is not null)
            throw new BadInputException(path, fault);
    }

    /// <summary>A path for a run that was given none. The scenario's name is the user's text, so only its tame part is used.</summary>
    public static string FreeRunPath(string scenario, DateTimeOffset now)
    {
        var tame = string.Concat(scenario.Take(LongestStem).Select(c => char.IsLetterOrDigit(c) ? c : '-')).Trim('-');
        var stem = Path.Combine(RunsFolder, $"{(tame == "" ? "run" : tame)}-{now:yyyyMMdd-HHmmss}");
        return Enumerable.Range(1, int.MaxValue).Select(n => n == 1 ? $"{stem}.db" : $"{stem}-{n}.db").First(path => !Path.Exists(path));
    }

    public static JournalFile CreateJournal(string path) => Creating(path, () => JournalFile.Create(path));

    /// <summary>Writes beside the path first, so that a failure leaves an earlier file as it was.</summary>
    public static void Write(string path, Action<Stream> write)
    {
        var draft = Path.Combine(Path.GetDirectoryName(path) ?? "", $".swarm-{Guid.NewGuid():N}.tmp");
        var stream = Creating(path, () => File.Create(draft));
        try
        {
            using (stream)
                write(stream);
            File.Move(draft, path, overwrite: true);
        }
        catch (IOException error)
        {
            throw new IOException($"{path} could not be written: {error.Message.Replace(Path.GetFullPath(draft), path)}", error);
        }
        finally
        {
            File.Delete(draft);
        }
    }

    private static T Creating<T>(string path, Func<T> create)
    {
        try
        {
            Directory.CreateDirectory(Path.GetDirectoryName(Path.GetFullPath(path)) ?? ".");
            return create();
        }
        catch (Exception error) when (error is UnauthorizedAccessException or IOException { InnerException: null })
        {
            throw new BadInputException(path, $"this file cannot be made ({error.Message.TrimEnd('.')}). Choose a folder that you may write to.");
        }
    }

    private static string Resolved(string path) => File.ResolveLinkTarget(Path.GetFullPath(path), returnFinalTarget: true)?.FullName ?? Path.GetFullPath(path);
}
