using System.Text;
using SwarmActors.Recording.Journal;
using SwarmActors.Scenarios.Files;

namespace SwarmActors.Trials.Files;

/// <summary>Creates output files. No file is replaced without permission, and none is left half written.</summary>
public static class OutputFile
{
    public const string RunsFolder = "runs";

    private const int MaxStemLength = 60;

    // Bytes. Most file systems allow 255, and SQLite adds "-journal".
    private const int MaxNameBytes = 240;

    /// <param name="inputs">The files that the command reads, which not even <c>--force</c> may replace.</param>
    /// <exception cref="BadInputException">The path may not be written.</exception>
    public static void CheckFree(string path, bool force, params IEnumerable<string> inputs)
    {
        if (string.IsNullOrWhiteSpace(path) || path == "-")
            throw new BadInputException("--out", "this is not a file name, and standard output cannot be used. Name a file.");

        var fault = path switch
        {
            _ when Directory.Exists(path) || Path.EndsInDirectorySeparator(path) => "this is a folder. Name a file in it.",
            _ when Encoding.UTF8.GetByteCount(Path.GetFileName(path)) > MaxNameBytes => "this name is too long. Shorten it.",
            _ when !File.Exists(path) => null,
            _ when inputs.Any(input => ResolveLinks(input) == ResolveLinks(path)) =>
                "this file is being read by the same command. Choose another name.",
            _ when IsDevice(path) => "this is a device. Name a file.",
            _ when !force => "this file exists. Choose another name, or add --force to replace it.",
            _ when JournalFile.IsInUse(path) => "this run is being recorded or read now. Choose another name, or wait.",
            _ when FileLock.IsHeld(path) =>
                "another sweep or a spreadsheet has this file open. Close it, or choose another name.",
            _ => null,
        };
        if (fault is not null)
            throw new BadInputException(path, fault);

        CheckWritable(path);
    }

    /// <summary>Checks that files can be made in a folder, which need not exist yet.</summary>
    /// <exception cref="BadInputException">They cannot.</exception>
    public static void CheckFolder(string folder)
    {
        if (string.IsNullOrWhiteSpace(folder) || File.Exists(folder))
            throw new BadInputException($"--out {folder}", "this is not a folder. Name one, which need not exist yet.");

        CheckWritable(Path.Combine(folder, "run.db"));
    }

    /// <summary>
    /// Creates a test file in the nearest folder that exists, so that an unwritable path fails before any work is done.
    /// </summary>
    public static void CheckWritable(string path)
    {
        var first = Path.GetFullPath(path);
        while (Path.GetDirectoryName(first) is { } folder && !Path.Exists(folder))
            first = folder;

        WithCreateErrorMessage(path, () => File.Create(TempPathBeside(first), bufferSize: 1, FileOptions.DeleteOnClose))
            .Dispose();
    }

    /// <summary>A name for a run's file, without the extension.</summary>
    public static string StemFor(string scenario, DateTimeOffset now) => $"{SafeName(scenario)}-{now:yyyyMMdd-HHmmss}";

    /// <summary>A scenario's name is user input, so only its letters and digits go into a file's name.</summary>
    public static string SafeName(string scenario) =>
        string.Concat(scenario.Take(MaxStemLength).Select(c => char.IsLetterOrDigit(c) ? c : '-')).Trim('-') is [_, ..] name
            ? name
            : "run";

    /// <summary>An unused path in the runs folder, for a run that was given none.</summary>
    public static string FreeRunPath(string scenario, DateTimeOffset now, string ending = ".db") =>
        FreeAfter(Path.Combine(RunsFolder, StemFor(scenario, now) + ending));

    /// <summary>This path if it is unused, or else the first unused one of NAME-2, NAME-3 and so on.</summary>
    public static string FreeAfter(string path) =>
        Enumerable
            .Range(1, int.MaxValue)
            .Select(n => n == 1 ? path : $"{Path.ChangeExtension(path, null)}-{n}{Path.GetExtension(path)}")
            .First(free => !Path.Exists(free));

    /// <param name="replace">Whether an earlier run at the path may be replaced. It is kept until the new file exists.</param>
    public static JournalFile CreateJournal(string path, bool replace)
    {
        // The path is checked again, because waiting for a page, for nodes or for a person may have taken minutes.
        CheckFree(path, replace);
        var earlier = replace && File.Exists(path) ? JournalFile.SideFilesOf(path).Prepend(path).Where(File.Exists).ToList() : [];
        if (JournalFile.SideFilesOf(path).Except(earlier).FirstOrDefault(Path.Exists) is { } stray)
        {
            throw new BadInputException(
                path,
                $"SQLite would treat {stray} as its own side file and delete it. Move that file, or choose another name."
            );
        }

        var movedAside = earlier.ConvertAll(file => (File: file, TempPath: TempPathBeside(file)));
        return CreateWithFolder(path, () =>
        {
            try
            {
                // With overwrite, .NET only renames. Without it, .NET falls back on copying when a rename is refused, and leaves
                // the copy.
                movedAside.ForEach(old => File.Move(old.File, old.TempPath, overwrite: true));
                var journal = JournalFile.Create(path);
                movedAside.ForEach(old => File.Delete(old.TempPath));
                return journal;
            }
            catch (Exception error) when (error is IOException or UnauthorizedAccessException)
            {
                foreach (var (file, tempPath) in movedAside.Where(old => File.Exists(old.TempPath)))
                    File.Move(tempPath, file);

                // Another run may have taken the name just now.
                if (!replace)
                    CheckFree(path, force: false);

                throw;
            }
        });
    }

    public static void Write(string path, bool replace, string text, bool isSecret = false) =>
        Write(path, replace, stream => stream.Write(Encoding.UTF8.GetBytes(text)), isSecret);

    /// <summary>Writes a temporary file and then renames it, so that a failure leaves an earlier file as it was.</summary>
    /// <param name="isSecret">If so, only its owner may read it. On Windows it takes its folder's permissions.</param>
    /// <exception cref="IOException">It could not be written, or had to be given another name.</exception>
    public static void Write(string path, bool replace, Action<Stream> write, bool isSecret = false)
    {
        var options = new FileStreamOptions { Mode = FileMode.Create, Access = FileAccess.ReadWrite };
        if (isSecret && !OperatingSystem.IsWindows())
            options.UnixCreateMode = UnixFileMode.UserRead | UnixFileMode.UserWrite;

        var tempPath = TempPathBeside(path);
        var written = path;
        var before = VersionOf(path);
        var stream = CreateWithFolder(path, () => new FileStream(tempPath, options));
        try
        {
            using (stream)
                write(stream);

            // The permission to replace covers only what was there at the start.
            replace &= VersionOf(path) == before && !FileLock.IsHeld(path);
            written = replace ? path : FreeAfter(path);
            File.Move(tempPath, written, overwrite: replace);
        }
        catch (Exception error) when (WriteErrors.CauseOf(error) is { } cause)
        {
            throw new IOException($"{path} could not be written: {cause.Replace(Path.GetFullPath(tempPath), path)}", error);
        }
        finally
        {
            File.Delete(tempPath);
        }

        if (written != path)
            throw new IOException($"something else has written {path} in the meantime, so this result is in {written}.");
    }

    public static void CreateFolderOf(string path) => CreateWithFolder(path, () => true);

    private static (long Length, DateTime Written)? VersionOf(string path) =>
        new FileInfo(path) is { Exists: true } file ? (file.Length, file.LastWriteTimeUtc) : null;

    private static string TempPathBeside(string path) =>
        Path.Combine(Path.GetDirectoryName(path) ?? "", $".swarm-{Guid.NewGuid():N}.tmp");

    private static T CreateWithFolder<T>(string path, Func<T> create) => WithCreateErrorMessage(path, () =>
        {
            Directory.CreateDirectory(Path.GetDirectoryName(Path.GetFullPath(path)) ?? ".");
            return create();
        });

    private static T WithCreateErrorMessage<T>(string path, Func<T> create)
    {
        try
        {
            return create();
        }
        catch (Exception error) when (error is UnauthorizedAccessException or IOException { InnerException: null })
        {
            var cause = error is UnauthorizedAccessException ? "permission is denied" : error.Message.TrimEnd('.');
            throw new BadInputException(path, $"this file cannot be made ({cause}). Choose a folder that you may write to.");
        }
    }

    private static bool IsDevice(string path) =>
        Path.GetDirectoryName(Path.GetFullPath(path)) is "/dev" or "/dev/fd" or "/dev/pts";

    /// <summary>The path with every link in it followed.</summary>
    private static string ResolveLinks(string path)
    {
        path = Path.GetFullPath(path);
        if (Path.GetDirectoryName(path) is not { } folder)
            return path;

        path = Path.Combine(ResolveLinks(folder), Path.GetFileName(path));
        return Path.Exists(path) && File.ResolveLinkTarget(path, returnFinalTarget: true) is { } target
            ? ResolveLinks(target.FullName)
            : path;
    }
}
