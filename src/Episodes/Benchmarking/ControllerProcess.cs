using System.ComponentModel;
using System.Diagnostics;
using SwarmActors.Episodes.Protocol;
using SwarmActors.Scenarios.Files;

namespace SwarmActors.Episodes.Benchmarking;

/// <summary>A researcher's controller as a child process. It speaks the protocol on its standard streams, and keeps standard error.</summary>
internal sealed class ControllerProcess : IDisposable
{
    private static readonly TimeSpan StartUpTime = TimeSpan.FromSeconds(30);
    private static readonly TimeSpan ExitTime = TimeSpan.FromSeconds(2);

    private readonly Process _process;

    /// <param name="command">The program and its arguments. No shell reads them.</param>
    /// <exception cref="BadInputException">It cannot be started.</exception>
    public ControllerProcess(IReadOnlyList<string> command)
    {
        try
        {
            _process = Process.Start(
                new ProcessStartInfo(command[0], command.Skip(1)) { RedirectStandardInput = true, RedirectStandardOutput = true }
            )!;
        }
        catch (Win32Exception error)
        {
            throw new BadInputException(
                command[0],
                $"this program cannot be started: {new Win32Exception(error.NativeErrorCode).Message}. Give a program and its arguments, such as --command \"python controller.py\""
            );
        }
    }

    /// <summary>Serves it every episode of the benchmark.</summary>
    /// <exception cref="ControllerException">It has died, hung or made a bad request.</exception>
    public async Task RunAsync(EpisodeHost host, BenchmarkRunner runner, string name, TimeSpan timeout, CancellationToken stop)
    {
        var expected = runner.Finished + runner.Cases.Length;
        using var session = new ProtocolSession(host, runner.SourceFor(name));
        var server = new ProtocolServer(
            session,
            _process.StandardOutput.BaseStream,
            _process.StandardInput.BaseStream,
            TimeProvider.System
        )
        {
            Timeout = timeout,
            StartUpTime = StartUpTime,
            OnInputEnded = () => runner.Finished == expected || stop.IsCancellationRequested ? null : DescribeExit(),
        };
        await server.ServeAsync(stop);
        stop.ThrowIfCancellationRequested();
        if (runner.Finished < expected || !runner.Scores[^1].IsComplete)
            throw new ControllerException("the controller sent close before the last episode was done");
    }

    /// <summary>Ends its input, which tells it to exit, and kills it if it does not.</summary>
    public void Dispose()
    {
        _process.StandardInput.BaseStream.Dispose();
        if (!_process.WaitForExit(ExitTime))
            _process.Kill(entireProcessTree: true);
        _process.Dispose();
    }

    private string DescribeExit() =>
        _process.WaitForExit(ExitTime)
            ? $"the controller exited with status {_process.ExitCode} before the last episode was done"
            : "the controller closed its standard input or output before the last episode was done";
}
