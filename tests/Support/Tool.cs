using System.Diagnostics;
using System.Text.Json.Nodes;
using SwarmActors.Cli;
using SwarmActors.Cli.Output;

namespace SwarmActors.Tests.Support;

/// <summary>The <c>swarm</c> command, in this process or in one of its own.</summary>
internal static class Tool
{
    public static string Assembly => Path.Combine(AppContext.BaseDirectory, "swarm.dll");

    public static Task<ToolResult> RunAsync(params string[] args) => RunAsync(TestEngine.Timeout, args);

    public static async Task<ToolResult> RunAsync(TimeSpan timeout, params string[] args)
    {
        using StringWriter output = new(),
            error = new();
        var status = await SwarmCommand.RunAsync(args, new Terminal(output, error), CancellationToken.None).WaitAsync(timeout);
        return new ToolResult(status, output.ToString().ReplaceLineEndings("\n"), error.ToString().ReplaceLineEndings("\n"));
    }

    public static Process Start(string[] command, params (string Name, string Value)[] environment)
    {
        var start = new ProcessStartInfo(command[0], command[1..])
        {
            RedirectStandardInput = true,
            RedirectStandardOutput = true,
            RedirectStandardError = true,
        };
        // By default, half of a short process's CPU time goes into compiling methods again. When the nodes of a cluster share one
        // machine's cores, that makes them miss their deadlines. With these settings only the hottest methods are compiled again.
        start.Environment["DOTNET_TieredPGO"] = "0";
        start.Environment["DOTNET_TC_CallCountThreshold"] = "0x200";
        foreach (var (name, value) in environment)
            start.Environment[name] = value;
        return Process.Start(start)!;
    }

    /// <summary>Runs one of the tests' own scripts, or skips the test.</summary>
    public static Task<ToolResult> NodeAsync(string script, params string[] args)
    {
        Skip.IfNot(Directory.Exists(Path.Combine(TestPaths.Repository, "node_modules")), "needs Node.js, and `npm ci`");
        return Start(["node", Path.Combine(TestPaths.Repository, "tests", script), .. args]).FinishAsync();
    }

    public static async Task<ToolResult> FinishAsync(this Process process)
    {
        var output = process.StandardOutput.ReadToEndAsync();
        var error = process.StandardError.ReadToEndAsync();
        try
        {
            await process.WaitForExitAsync().WaitAsync(TestEngine.Timeout);
            return new ToolResult(process.ExitCode, await output, await error);
        }
        finally
        {
            process.Kill(entireProcessTree: true);
        }
    }
}

internal sealed record ToolResult(int Status, string Out, string Error)
{
    public JsonNode Json => JsonNode.Parse(Out)!;

    public ToolResult Succeeded()
    {
        Assert.True(Status == 0, $"exit status {Status}: {Error}");
        return this;
    }
}
