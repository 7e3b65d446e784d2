using System.Reflection;

namespace SwarmActors.Trials;

public static class ToolVersion
{
    /// <summary>The version, with the commit if it was built from one.</summary>
    public static string Text { get; } =
        typeof(ToolVersion).Assembly.GetCustomAttribute<AssemblyInformationalVersionAttribute>()?.InformationalVersion ?? "";
}
