using System.Runtime.InteropServices;
using System.Text;
using System.Text.Encodings.Web;
using System.Text.Json;
using System.Text.Json.Nodes;
using Spectre.Console;
using SwarmActors.Cli.Labs;
using SwarmActors.Core.Setup;
using SwarmActors.Scenarios.Files;
using SwarmActors.Trials.Operators;

namespace SwarmActors.Cli.Output;

/// <summary>A command's input and output. Results go to <see cref="Out"/>, and everything else to <see cref="Error"/>.</summary>
/// <param name="Screen">Standard error, if a person is watching it and it can be redrawn.</param>
internal sealed partial record Terminal(TextWriter Out, TextWriter Error, IAnsiConsole? Screen = null) : IOperatorUi
{
    private readonly Lock _messageLock = new();

    public static JsonSerializerOptions JsonOptions { get; } =
        new() { WriteIndented = true, Encoder = JavaScriptEncoder.UnsafeRelaxedJsonEscaping };

    /// <summary>Standard input, a key at a time if it is a terminal.</summary>
    public TextReader Keys { get; init; } = TextReader.Null;

    /// <summary>Takes standard input and output as bytes, for a protocol. Whatever else is printed then goes to standard error.</summary>
    public Func<(Stream Input, Stream Output)> OpenPipes { get; init; } = () => (Stream.Null, Stream.Null);

    /// <summary>Null unless the command drives a lab.</summary>
    public SuspendStop? SuspendStop { get; init; }

    public bool IsAttended => Screen is not null;

    public static Terminal OfProcess()
    {
        if (OperatingSystem.IsWindows())
            Console.OutputEncoding = new UTF8Encoding(encoderShouldEmitUTF8Identifier: false);

        Console.SetError(new ErrorIgnoringWriter(Console.Error));
        if (!Console.IsOutputRedirected)
            Console.SetOut(new ErrorIgnoringWriter(Console.Out));

        var screen = Console.IsErrorRedirected
            ? null
            : AnsiConsole.Create(new AnsiConsoleSettings { Out = new AnsiConsoleOutput(Console.Error) });
        return new Terminal(
            Console.Out,
            Console.Error,
            screen?.Profile is { Capabilities.Ansi: true, Width: >= 20, Height: >= 8 } ? screen : null
        )
        {
            Keys =
                IsInputClosed() ? TextReader.Null
                : Console.IsInputRedirected ? Console.In
                : new Keyboard(),
            OpenPipes = () =>
            {
                Console.SetOut(Console.Error);
                return (IsInputClosed() ? Stream.Null : Console.OpenStandardInput(), Console.OpenStandardOutput());
            },
        };
    }

    public void Print(IEnumerable<string> lines)
    {
        foreach (var line in lines)
            Out.WriteLine(line);
    }

    /// <summary>Prints a long job's progress every few seconds, until it has finished.</summary>
    public async Task WhileAsync(Task job, Func<string> progress)
    {
        while (await Task.WhenAny(job, Task.Delay(TimeSpan.FromSeconds(3))) != job)
            await Error.WriteLineAsync(progress());
    }

    public void Print(JsonObject result) => Out.WriteLine(result.ToJsonString(JsonOptions));

    public void ReportError(string where, string message) => Report([new Problem(new SourceLocation(where), message)]);

    public void Warn(string where, string message) => Report([new Problem(new SourceLocation(where), message, IsWarning: true)]);

    public void Report(IEnumerable<Problem> problems)
    {
        foreach (var problem in problems)
            Error.WriteLine(problem);
    }

    public void ShowMessage(string message)
    {
        lock (_messageLock)
            Error.WriteLine(Problem.WithoutControlCharacters(message));
    }

    public IProgressDisplay CreateProgressDisplay(Scenario scenario, string activity, int lastTick, bool drawFloor) =>
        new ProgressDisplay(this, scenario, activity, lastTick, drawFloor);

    public IEmergencyStopControl CreateStopControl() => new TerminalStopControl(this);

    // In a process that was started without standard input, the first file that the runtime opens gets descriptor 0. That file
    // has the close-on-exec flag, which an inherited descriptor cannot have.
    private static bool IsInputClosed() => !OperatingSystem.IsWindows() && Fcntl(descriptor: 0, command: 1) != 0;

    /// <summary>The C library's <c>fcntl</c>. Command 1 gives a descriptor's flags, or -1 if it is not open.</summary>
    [LibraryImport("libc", EntryPoint = "fcntl")]
    private static partial int Fcntl(int descriptor, int command);
}
