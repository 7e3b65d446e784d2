using SwarmActors.Recording.Journal;
using SwarmActors.Scenarios.Files;

namespace SwarmActors.Cli.Output;

/// <summary>
/// The rules for every file that a command writes: nothing is replaced unasked, and nothing is left half written.
/// </summary>
internal static class OutputFile
{
    public const string RunsFolder = "runs";

    private const int LongestStem = 60;

    // Bytes. Most file systems allow 255, and SQLite adds "-journal".
    private const int LongestName = 240;

    /// <param name="inputs">The files that the command reads, which not even <c>--force</c> may replace.</param>
    /// <exception cref="BadInputException">The path may not be written.</exception>
    public static void CheckFree(string path, bool force, params IEnumerable<string> inputs)
    {
        if (string.IsNullOrWhiteSpace(path) || path == "-")
            throw new BadInputException("--out", "this names no file, and standard output is not one. Name a file.");

        var fault = path switch
        {
            _ when Directory.Exists(path) || Path.EndsInDirectorySeparator(path) => "this is a folder. Name a file in it.",
            _ when System.Text.Encoding.UTF8.GetByteCount(Path.GetFileName(path)) > LongestName =>
                "this name is too long. Shorten it.",
            _ when !File.Exists(path) => null,
            _ when inputs.Any(input => Resolved(input) == Resolved(path)) =>
                "this file is being read by the same command. Choose another name.",
            _ when IsDevice(path) => "this is a device. Name a file.",
            _ when !force => "this file exists. Choose another name, or add --force to replace it.",
            _ when JournalFile.IsInUse(path) => "this run is being recorded or read now. Choose another name, or wait.",
            _ => null,
        };
        if (fault is not null)
            throw new BadInputException(path, fault);
    }

    /// <summary>Makes a folder that files are to be written to later, and tries it now.</summary>
    public static void CheckFolder(string folder) =>
        Creating(Path.Combine(folder, "RUN.db"), () =>
                File.Create(DraftBeside(Path.Combine(folder, "RUN.db")), bufferSize: 1, FileOptions.DeleteOnClose)
            )
            .Dispose();

    /// <summary>A name for a run's file. The scenario's name is the user's text, so only its tame part is used.</summary>
    public static string StemFor(string scenario, DateTimeOffset now)
    {
        var tame = string.Concat(scenario.Take(LongestStem).Select(c => char.IsLetterOrDigit(c) ? c : '-')).Trim('-');
        return $"{(tame == "" ? "run" : tame)}-{now:yyyyMMdd-HHmmss}";
    }

    /// <summary>A path for a run that was given none.</summary>
    public static string FreeRunPath(string scenario, DateTimeOffset now, string ending = ".db") =>
        FreeAfter(Path.Combine(RunsFolder, StemFor(scenario, now) + ending));

    /// <summary>This path if it is free, and else the first that is of NAME-2, NAME-3 and so on.</summary>
    public static string FreeAfter(string path) =>
        Enumerable
            .Range(1, int.MaxValue)
            .Select(n => n == 1 ? path : $"{Path.ChangeExtension(path, null)}-{n}{Path.GetExtension(path)}")
            .First(free => !Path.Exists(free));

    /// <param name="replace">Whether an earlier run at the path may go. It is kept until the new file exists.</param>
    public static JournalFile CreateJournal(string path, bool replace)
    {
        var earlier = replace && File.Exists(path) ? JournalFile.SideFilesOf(path).Prepend(path).Where(File.Exists).ToList() : [];
        if (JournalFile.SideFilesOf(path).Except(earlier).FirstOrDefault(Path.Exists) is { } stray)
        {
            throw new BadInputException(
                path,
                $"SQLite would take {stray} for its own and delete it. Move that file, or choose another name."
            );
        }

        var aside = earlier.ConvertAll(file => (File: file, Draft: DraftBeside(file)));
        return Creating(path, () =>
        {
            aside.ForEach(old => File.Move(old.File, old.Draft));
            try
            {
                var journal = JournalFile.Create(path);
                aside.ForEach(old => File.Delete(old.Draft));
                return journal;
            }
            catch (IOException)
            {
                aside.ForEach(old => File.Move(old.Draft, old.File));
                throw;
            }
        });
    }

    /// <summary>Writes beside the path first, so that a failure leaves an earlier file as it was.</summary>
    /// <param name="isSecret">If so, only its owner may read it. On Windows it takes its folder's permissions.</param>
    public static void Write(string path, Action<Stream> write, bool isSecret = false)
    {
        var options = new FileStreamOptions { Mode = FileMode.Create, Access = FileAccess.ReadWrite };
        if (isSecret && !OperatingSystem.IsWindows())
            options.UnixCreateMode = UnixFileMode.UserRead | UnixFileMode.UserWrite;

        var draft = DraftBeside(path);
        var stream = Creating(path, () => new FileStream(draft, options));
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

    private static string DraftBeside(string path) =>
        Path.Combine(Path.GetDirectoryName(path) ?? "", $".swarm-{Guid.NewGuid():N}.tmp");

    private static T Creating<T>(string path, Func<T> create)
    {
        try
        {
            Directory.CreateDirectory(Path.GetDirectoryName(Path.GetFullPath(path)) ?? ".");
            return create();
        }
        catch (Exception error) when (error is UnauthorizedAccessException or IOException { InnerException: null })
        {
            throw new BadInputException(
                path,
                $"this file cannot be made ({error.Message.TrimEnd('.')}). Choose a folder that you may write to."
            );
        }
    }

    private static bool IsDevice(string path) =>
        Path.GetDirectoryName(Path.GetFullPath(path)) is "/dev" or "/dev/fd" or "/dev/pts";

    /// <summary>The path with every link in it followed.</summary>
    private static string Resolved(string path)
    {
        path = Path.GetFullPath(path);
        if (Path.GetDirectoryName(path) is not { } folder)
            return path;

        path = Path.Combine(Resolved(folder), Path.GetFileName(path));
        return Path.Exists(path) && File.ResolveLinkTarget(path, returnFinalTarget: true) is { } target
            ? Resolved(target.FullName)
            : path;
    }
}
