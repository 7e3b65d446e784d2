using System.CommandLine;
using SwarmActors.Cli.Output;

namespace SwarmActors.Cli.Commands;

/// <summary>
/// Prints a completion script. It gets its suggestions from System.CommandLine's <c>[suggest]</c> directive, and falls back on
/// file names.
/// </summary>
internal sealed class CompletionCommand : Subcommand
{
    private static readonly Dictionary<string, string> Scripts = new()
    {
        ["bash"] = """
            _swarm() {
              local word=${COMP_WORDS[COMP_CWORD]} found
              COMPREPLY=()
              while IFS= read -r found; do
                if [[ $found == "$word"* && ($found != -* || $word == -*) && $found != /* ]]; then COMPREPLY+=("$found"); fi
              done < <(swarm "[suggest:$COMP_POINT]" "$COMP_LINE" 2>/dev/null)
              if ((COMP_CWORD > 1)); then mapfile -t -O "${#COMPREPLY[@]}" COMPREPLY < <(compgen -f -- "$word"); fi
            }
            complete -o filenames -F _swarm swarm
            """,
        ["zsh"] = """
            _swarm() {
              local line="${words[1,CURRENT]}"
              compadd -- ${${(f)"$(swarm "[suggest:${#line}]" "$line" 2>/dev/null)"}:#/*}
              if ((CURRENT > 2)); then _files; fi
            }
            compdef _swarm swarm
            """,
        ["powershell"] = """
            Register-ArgumentCompleter -Native -CommandName swarm -ScriptBlock {
              param($word, $command, $cursor)
              $position = $cursor - $command.Extent.StartOffset
              swarm "[suggest:$position]" "$command".PadRight($position) | Where-Object { $_.StartsWith($word) }
            }
            """,
    };

    private readonly Argument<string> _shell = new Argument<string>("SHELL") { Description = "The shell." }.AcceptOnlyFromAmong([
        .. Scripts.Keys,
    ]);

    public CompletionCommand(Terminal terminal)
        : base("completion", "Print a script that makes a shell complete commands, options and built-ins.", terminal) =>
        Takes(_shell);

    protected override Task<int> ExecuteAsync(ParseResult args, CancellationToken stop)
    {
        Terminal.Print([Scripts[args.GetRequiredValue(_shell)]]);
        return Task.FromResult(ExitStatus.Done);
    }
}
