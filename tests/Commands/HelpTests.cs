using System.CommandLine;
using SwarmActors.Cli;
using SwarmActors.Cli.Commands;
using SwarmActors.Cli.Output;
using SwarmActors.Trials;

namespace SwarmActors.Tests.Commands;

public class HelpTests
{
    private static readonly RootCommand Root = SwarmCommand.Build(new Terminal(TextWriter.Null, TextWriter.Null));

    public static TheoryData<string> Names => [.. WithSubcommands(Root).Select(SwarmCommand.NameOf)];

    [Theory]
    [MemberData(nameof(Names))]
    public async Task The_help_of_every_command_has_an_example_of_it(string name) =>
        Assert.Contains($"Examples:\n  {name}", (await Tool.RunAsync([.. name.Split(' ')[1..], "--help"])).Succeeded().Out);

    [Theory]
    [InlineData("--help")]
    [InlineData("run", "--help")]
    public async Task Help_does_not_list_the_built_ins(params string[] args) =>
        Assert.DoesNotContain("tangential", (await Tool.RunAsync(args)).Succeeded().Out);

    [Fact]
    public void Every_example_is_a_whole_command() =>
        Assert.All(HelpWithExamples.All, example => Assert.Empty(Root.Parse(example.Split('>')[0]["swarm ".Length..]).Errors));

    [Fact]
    public async Task The_version_is_the_one_that_a_run_stores()
    {
        using var tool = Tool.Start(["dotnet", Tool.Assembly, "--version"]);

        Assert.Equal(ToolVersion.Text, (await tool.FinishAsync()).Succeeded().Out.TrimEnd());
    }

    [SkippableTheory]
    [InlineData("swarm sw", "sweep")]
    [InlineData("swarm run hea", "head-on")]
    [InlineData("swarm run head-on --no", "--no-record")]
    [InlineData("swarm cluster st", "status")]
    public async Task Bash_completes_commands_options_and_built_ins(string line, string completed)
    {
        Skip.If(OperatingSystem.IsWindows(), "needs bash");
        var script = $$"""
            swarm() { dotnet "$SWARM" "$@"; }
            eval "$(swarm completion bash)"
            cd "$EMPTY"
            COMP_WORDS=({{line}}) COMP_CWORD={{line.Count(letter =>
                letter == ' '
            )}} COMP_LINE='{{line}}' COMP_POINT={{line.Length}}
            _swarm
            echo "${COMPREPLY[@]}"
            """;
        using var scratch = new Scratch();
        using var bash = Tool.Start(["bash", "-c", script], ("SWARM", Tool.Assembly), ("EMPTY", scratch.Folder));

        Assert.Equal($"{completed}\n", (await bash.FinishAsync()).Succeeded().Out);
    }

    private static IEnumerable<Command> WithSubcommands(Command command) =>
        command.Subcommands.SelectMany(WithSubcommands).Prepend(command);
}
