using SwarmActors.Cli.Output;
using SwarmActors.Core.Runs;
using SwarmActors.Gateways.Labs;

namespace SwarmActors.Cli.Labs;

/// <summary>
/// The keyboard's emergency stop. Every key disarms the cars, on this class's own thread. They stay so until an
/// <see cref="ArmingLine"/> arms them.
/// </summary>
internal sealed class KeyboardStop(HardwareInterface lab, Terminal terminal)
{
    private readonly TaskCompletionSource _closed = new(TaskCreationOptions.RunContinuationsAsynchronously);
    private readonly Lock _lock = new();
    private volatile HardwareInterface _lab = lab;
    private TaskCompletionSource<bool>? _prompt;
    private ArmingLine _line = new();
    private Thread? _readerThread;

    // The lab's count of stops after the last key. If the next key finds it higher by more than one, another source pressed the
    // stop.
    private int _stops;

    /// <summary>Whether standard input has ended, so that no key can stop the cars.</summary>
    public bool IsClosed => _closed.Task.IsCompleted;

    /// <summary>Shows a message to the operator. It must not block, or a blocked terminal would delay the stop.</summary>
    public Action<string>? ShowMessage { get; set; }

    /// <summary>From now on the keys stop and arm these devices. Half a line that was typed before does not count.</summary>
    public void SwitchTo(HardwareInterface devices)
    {
        lock (_lock)
        {
            _lab = devices;
            _stops = 0;
            _line = new ArmingLine();
        }
    }

    /// <summary>From now on a key stops the cars.</summary>
    public void Listen()
    {
        if (_readerThread is not null)
            return;
        _readerThread = new Thread(ReadKeys)
        {
            IsBackground = true,
            Name = "keys",
            Priority = ThreadPriority.Highest,
        };
        _readerThread.Start();
    }

    /// <summary>Disarms the cars and prompts. Returns whether the next line is the word that arms them.</summary>
    /// <param name="purpose">What will happen if it is.</param>
    public async Task<bool> AskAsync(string purpose, CancellationToken stop)
    {
        if (IsClosed)
        {
            _lab.Disarm();
            return false;
        }

        if (_readerThread is null && terminal.Keys is Keyboard)
            Keyboard.Discard();
        var answer = new TaskCompletionSource<bool>(TaskCreationOptions.RunContinuationsAsynchronously);
        lock (_lock)
        {
            _lab.Disarm();
            _line.Clear();
            _prompt = answer;
        }

        await terminal.Error.WriteAsync(
            $"Type {ArmingLine.Word} and press Enter to {purpose}. After that, any key stops the cars.\n> "
        );
        Listen();
        await ((Task)Task.WhenAny(answer.Task, _closed.Task))
            .WaitAsync(stop)
            .ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        lock (_lock)
            _prompt = null;
        if (!answer.Task.IsCompleted)
            await terminal.Error.WriteLineAsync();
        stop.ThrowIfCancellationRequested();
        return answer.Task.IsCompleted && await answer.Task;
    }

    public void Press(char key)
    {
        lock (_lock)
        {
            // Disarm even while the cars are stopped, since someone at the dashboard may be about to arm them.
            var wasArmed = _lab.IsArmed;
            _lab.Stop(wasArmed ? StopSource.Terminal : StopSource.None);
            var expected = _stops + 1;
            _stops = _lab.StopCount;
            if (_stops != expected)
                _line.NoteOtherStop();

            if (wasArmed)
                _line.NoteStopKey(key, _lab.Now);
            else
                AddToLine(key);
        }
    }

    private void ReadKeys()
    {
        try
        {
            while (terminal.Keys.Read() is var key and >= 0)
                Press((char)key);
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException or InvalidOperationException)
        {
            // Input that cannot be read, as under nohup, counts as closed.
        }

        _closed.SetResult();
        ShowMessage?.Invoke("standard input has closed, so no key stops the cars any more");
    }

    private void AddToLine(char key)
    {
        // During a run the screen is redrawn, so keys are echoed only at a prompt.
        var typed = _line.Text;
        if (_prompt is not null && terminal.Keys is Keyboard && (key != '\b' || typed != ""))
            terminal.Error.Write(key == '\b' ? "\b \b" : key);
        if (_line.AddKey(key, _lab.Now) is not { } arms)
            return;

        var isArmed = arms && _lab.TryArm(_stops);
        if (_prompt is not null)
            _prompt.SetResult(arms);
        else if (!isArmed && typed.Contains(ArmingLine.Word, StringComparison.OrdinalIgnoreCase))
            ShowMessage?.Invoke(RefusalOf(typed.TrimEnd('\r')));
        _prompt = null;
    }

    private string RefusalOf(string line) =>
        _lab.Ros?.IsStopPressed == true ? "the cars stay stopped, because the emergency stop in ROS is still pressed"
        : line == ArmingLine.Word
            ? $"the cars stay stopped, because that line began with the stop or before it. Type {ArmingLine.Word} again"
        : $"the cars stay stopped, because you typed \"{line}\". Type {ArmingLine.Word} alone, and press Enter";
}
