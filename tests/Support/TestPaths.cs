namespace SwarmActors.Tests.Support;

internal static class TestPaths
{
    public static string Repository { get; } = FindRepository(AppContext.BaseDirectory);

    /// <summary>A file of other people's data, which is kept beside the repository. The test is skipped without it.</summary>
    public static string SharedData(string file)
    {
        var path = Path.GetFullPath(Path.Combine(Repository, "..", "shared", "data", file));
        Skip.IfNot(File.Exists(path), $"needs {file} from ../shared/data, which is not part of the project");
        return path;
    }

    private static string FindRepository(string folder) =>
        File.Exists(Path.Combine(folder, "SwarmActors.sln")) ? folder : FindRepository(Directory.GetParent(folder)!.FullName);
}

/// <summary>A folder that lasts for one test.</summary>
internal sealed class Scratch : IDisposable
{
    public string Folder { get; } = Directory.CreateTempSubdirectory("swarm-test-").FullName;

    public string[] Files => [.. Directory.GetFileSystemEntries(Folder).Select(path => Path.GetFileName(path)).Order()];

    public string this[string name] => Path.Combine(Folder, name);

    public string Write(string name, string text)
    {
        File.WriteAllText(this[name], text);
        return this[name];
    }

    public void Dispose() => Directory.Delete(Folder, recursive: true);
}
