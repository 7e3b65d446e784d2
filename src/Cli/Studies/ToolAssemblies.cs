using System.Reflection;

namespace SwarmActors.Cli.Studies;

/// <summary>The assemblies that are built from this project's source.</summary>
internal static class ToolAssemblies
{
    /// <summary>The tool's own, and all that it uses directly or through others, by name.</summary>
    public static List<Assembly> List()
    {
        List<Assembly> found = [typeof(ToolAssemblies).Assembly];
        for (var index = 0; index < found.Count; index++)
        {
            var used = found[index]
                .GetReferencedAssemblies()
                .Where(name => name.Name!.StartsWith("SwarmActors.", StringComparison.Ordinal))
                .Select(Assembly.Load);
            found.AddRange([.. used.Except(found)]);
        }

        return [.. found.OrderBy(assembly => assembly.GetName().Name, StringComparer.Ordinal)];
    }
}
