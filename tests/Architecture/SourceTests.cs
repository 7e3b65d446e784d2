using System.Reflection.Metadata;
using System.Reflection.PortableExecutable;
using System.Xml.Linq;
using SwarmActors.Core.Safety;

namespace SwarmActors.Tests.Architecture;

/// <summary>What the projects may take from Core, which opens its internals to some of them.</summary>
public class SourceTests
{
    [Fact]
    public void No_source_file_is_linked_into_a_second_project()
    {
        string[] folders = ["src", "tests", "benchmarks", "samples"];
        var projects = folders
            .SelectMany(folder =>
                Directory.GetFiles(Path.Combine(TestPaths.Repository, folder), "*proj", SearchOption.AllDirectories)
            )
            .ToList();

        Expect.AtLeast(15, projects.Count);
        Assert.DoesNotContain(projects, project =>
            XDocument.Load(project).Descendants("Compile").Any(item => item.Attribute("Include") is not null)
        );
    }

    [Fact]
    public void No_other_assembly_calls_the_constructor_of_guarded_commands()
    {
        string[] assemblies = [.. Directory.GetFiles(AppContext.BaseDirectory, "SwarmActors.*.dll"), Tool.Assembly];
        var used = assemblies.SelectMany(assembly => MembersUsedBy(assembly, nameof(GuardedCommands))).ToHashSet();

        Assert.Contains($"get_{nameof(GuardedCommands.Cars)}", used);
        Assert.DoesNotContain(".ctor", used);
    }

    private static List<string> MembersUsedBy(string assembly, string type)
    {
        using var file = new PEReader(File.OpenRead(assembly));
        var metadata = file.GetMetadataReader();
        return
        [
            .. from member in metadata.MemberReferences.Select(metadata.GetMemberReference)
            where member.Parent.Kind == HandleKind.TypeReference
            where metadata.GetString(metadata.GetTypeReference((TypeReferenceHandle)member.Parent).Name) == type
            select metadata.GetString(member.Name),
        ];
    }
}
