using System.Reflection;
using System.Reflection.Metadata;
using System.Reflection.PortableExecutable;
using System.Text.RegularExpressions;
using System.Xml.Linq;
using SwarmActors.Checker;
using SwarmActors.Cli;
using SwarmActors.Core.Safety;
using SwarmActors.Gateways;
using SwarmActors.Gateways.Labs;
using SwarmActors.Supervisors.Hosting;
using SwarmActors.Trials;

namespace SwarmActors.Tests.Architecture;

public class LayeringTests
{
    private static readonly Dictionary<string, string[]> MayReference = new()
    {
        ["Core"] = [],
        ["Checker"] = [],
        ["Scenarios"] = ["Core"],
        ["Studies"] = ["Scenarios", "VirtualLab"],
        ["Agents"] = ["Core"],
        ["Gateways"] = ["Agents"],
        ["Recording"] = ["Core"],
        ["Supervisors"] = ["Checker", "Gateways", "Recording"],
        ["VirtualLab"] = ["Supervisors"],
        ["Clustering"] = ["Agents", "Recording", "Scenarios"],
        ["Dashboard"] = ["Scenarios", "Supervisors"],
        ["Trials"] = ["Clustering", "Dashboard"],
        ["Episodes"] = ["Studies", "Trials"],
        ["Experiments"] = ["Studies", "Trials"],
        ["Cli"] = ["Episodes", "Experiments", "Studies", "Trials", "VirtualLab"],
    };

    [Fact]
    public void References_point_one_way_towards_Core()
    {
        var projects = Directory.GetFiles(Path.Combine(TestPaths.Repository, "src"), "*.csproj", SearchOption.AllDirectories);
        Assert.Equal(MayReference.Count, projects.Length);
        Assert.All(projects, project =>
            Assert.Equal(
                MayReference[Path.GetFileNameWithoutExtension(project)],
                XDocument
                    .Load(project)
                    .Descendants("ProjectReference")
                    .Select(r => Path.GetFileNameWithoutExtension(r.Attribute("Include")!.Value))
            )
        );
    }

    // The manual sends a newcomer to source files by name.
    [Fact]
    public void Every_file_that_the_manual_links_to_exists()
    {
        var links =
            from page in Directory
                .GetFiles(Path.Combine(TestPaths.Repository, "docs"), "*.md", SearchOption.AllDirectories)
                .Concat(Directory.GetFiles(TestPaths.Repository, "*.md"))
            from link in Regex.Matches(File.ReadAllText(page), @"\]\((?!http|#)([^)#]+)")
            select Path.GetFullPath(Path.Combine(Path.GetDirectoryName(page)!, link.Groups[1].Value));

        Expect.AtLeast(100, links.Count());
        Assert.DoesNotContain(links, path => !Path.Exists(path));
    }

    [Fact]
    public void Core_uses_only_the_base_library_and_MessagePacks_attributes() =>
        Assert.All(typeof(Guard).Assembly.GetReferencedAssemblies(), used =>
            Assert.Matches(@"^(System\.(Runtime|Collections|Linq|Memory|Threading)|MessagePack\.Annotations)", used.Name)
        );

    [Fact]
    public void The_checker_shares_no_code_with_the_guard()
    {
        Assert.All(typeof(ContactChecker).Assembly.GetReferencedAssemblies(), used => Assert.StartsWith("System.", used.Name));
        Assert.DoesNotContain(typeof(Guard).Assembly.GetReferencedAssemblies(), used => used.Name!.Contains("Checker"));
    }

    [Fact]
    public void Trials_use_no_console_or_command_line_assembly() =>
        Assert.All(typeof(TrialSequence).Assembly.GetReferencedAssemblies(), used =>
            Assert.DoesNotMatch(@"^(System\.Console|System\.CommandLine|Spectre)", used.Name)
        );

    [Theory]
    [InlineData(nameof(Engine), nameof(Engine.RunAsync))]
    [InlineData(nameof(DeviceConnections), ".ctor")]
    public void The_command_line_leaves_running_a_scenario_and_opening_a_lab_to_Trials(string type, string member)
    {
        Assert.Contains((type, member), MembersUsedBy(typeof(TrialSequence).Assembly));
        Assert.DoesNotContain((type, member), MembersUsedBy(typeof(SwarmCommand).Assembly));
    }

    [Fact]
    public void A_back_end_takes_only_car_commands_that_the_guard_made()
    {
        Assert.Empty(typeof(GuardedCommands).GetConstructors());

        var inputs = new[] { typeof(IBackEnd), typeof(IHardware) }
            .SelectMany(type => type.GetMethods())
            .SelectMany(method => method.GetParameters());
        Assert.Equal(
            [
                typeof(int),
                typeof(ImmutableArray<Core.Faults.Strike>),
                typeof(Scenario),
                typeof(GuardedCommands),
                typeof(Core.Controllers.ChairCommand?),
                typeof(Poses),
            ],
            inputs.Select(parameter => parameter.ParameterType).Distinct()
        );
    }

    /// <summary>The members of other assemblies' non-generic types that the compiled code refers to, lambdas included.</summary>
    private static List<(string Type, string Member)> MembersUsedBy(Assembly assembly)
    {
        using var file = new PEReader(File.OpenRead(assembly.Location));
        var metadata = file.GetMetadataReader();
        return
        [
            .. from member in metadata.MemberReferences.Select(metadata.GetMemberReference)
            where member.Parent.Kind == HandleKind.TypeReference
            let type = metadata.GetTypeReference((TypeReferenceHandle)member.Parent)
            select (metadata.GetString(type.Name), metadata.GetString(member.Name)),
        ];
    }
}
