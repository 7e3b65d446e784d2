using System.Diagnostics;
using SwarmActors.Core.Labs;
using SwarmActors.VirtualLab.Room;

namespace SwarmActors.Tests.Labs;

/// <summary>Compiled firmware in simavr, with lagging motors and their encoders, in step with a virtual lab.</summary>
internal sealed class EmulatedChip : ICarChip, IDisposable
{
    public const string Encoders = "-DENCODER_COUNTS_PER_METRE=1000";

    private readonly Process _process;
    private readonly bool _isSteered;
    private int[] _wheels = [0, 0, 0, 0];
    private int[] _outputs = [0, 0, 3000, 0, 0];
    private long _now;
    private bool _isRunning;

    /// <param name="simulator">The folder of the build of <c>firmware/sim</c>.</param>
    /// <param name="firmware">That of the car's.</param>
    public EmulatedChip(string simulator, string firmware, bool isSteered)
    {
        _isSteered = isSteered;
        _process = Tool.Start([Path.Combine(simulator, "chain"), "--script", "/dev/stdin", Path.Combine(firmware, "car.elf")]);
        _process.StandardInput.AutoFlush = false;
        for (var wheel = 0; wheel < (isSteered ? 1 : 4); wheel++)
        {
            Write($"motor {wheel} 1.4 0.1 0.06");
            Write($"encoder {wheel} 1000 0");
        }
    }

    public event Action<byte[]>? Wrote;

    public void Receive(byte[] bytes) => Write($"send {Convert.ToHexString(bytes)}");

    public void Bump()
    {
        Write("bump 1");
        _now++;
        Write("bump 0");
    }

    // It gives the result of the step before, so that all chips run at once.
    public CarFrame RunUntil(double seconds)
    {
        if (_isRunning)
            ReadStep();
        _now = Math.Max(_now, (long)Math.Round(seconds * 1000));
        Write("sync");
        _process.StandardInput.Flush();
        _isRunning = true;

        // The servo's pulse is in half microseconds, and the turning arm is 150 mm.
        var (a, b, c, d) = (_wheels[0], _wheels[1], _wheels[2], _wheels[3]);
        var motion = _isSteered
            ? new CarFrame(0, FrameKind.Steer, 0, a, (Math.Abs(_outputs[2]) - 3000) * 1000 / 1200)
            : new CarFrame(0, FrameKind.Twist, 0, (a + b + c + d) / 4, (b + c - a - d) / 4, (b + d - a - c) * 1000 / 600);
        return motion with { Lamp = _outputs[4] == 1 };
    }

    public void Dispose()
    {
        _process.Kill();
        _process.Dispose();
    }

    private void Write(string line) => _process.StandardInput.WriteLine($"{_now} {line}");

    private void ReadStep()
    {
        while (
            (_process.StandardOutput.ReadLine() ?? throw new IOException(_process.StandardError.ReadToEnd()))
                is var line
                    and not "sync"
        )
        {
            var words = line.Split(' ');
            if (words[0] == "sent")
                Wrote?.Invoke([byte.Parse(words[3])]);
            else if (words[0] == "wheels")
                _wheels = [.. words[3..].Select(int.Parse)];
            else if (words[0] == "drive")
                _outputs = [.. words[3..].Select(int.Parse)];
        }
    }
}
