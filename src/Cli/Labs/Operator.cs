using SwarmActors.Cli.Output;
using SwarmActors.Gateways.Labs;

namespace SwarmActors.Cli.Labs;

/// <summary>
/// The person at the keyboard. While the cars are armed, any key is the emergency stop, straight to the radio on this
/// thread. It stays latched until the word "arm" is typed, which no panic does by chance.
/// </summary>
internal sealed class Operator(Station station, Terminal terminal)
{
    private const string Word = "arm";

    private readonly TaskCompletionSource _left = new(TaskCreationOptions.RunContinuationsAsynchronously);
    private volatile TaskCompletionSource<bool>? _asking;
    private Thread? _listening;

    /// <summary>Arms on a script's word. The keys still stop the cars.</summary>
    public void Arm()
    {
        station.Arm();
        Listen();
    }

    /// <summary>Disarms, and gives whether the person then armed.</summary>
    /// <param name="purpose">What will happen if they do.</param>
    public async Task<bool> AskAsync(string purpose, CancellationToken stop)
    {
        station.Disarm();
        if (_listening is null && terminal.Keys is Keyboard)
            Keyboard.Discard();
        var answer = new TaskCompletionSource<bool>(TaskCreationOptions.RunContinuationsAsynchronously);
        _asking = answer;
        await terminal.Error.WriteAsync($"Type {Word} and press Enter to {purpose}. After that, any key stops the cars.\n> ");
        Listen();
        await Task.WhenAny(answer.Task, _left.Task).WaitAsync(stop);
        if (!answer.Task.IsCompleted)
            await terminal.Error.WriteLineAsync();
        return answer.Task.IsCompleted && await answer.Task;
    }

    private void Listen()
    {
        if (_listening is not null)
            return;
        _listening = new Thread(ReadKeys)
        {
            IsBackground = true,
            Name = "keys",
            Priority = ThreadPriority.Highest,
        };
        _listening.Start();
    }

    private void ReadKeys()
    {
        for (var typed = ""; terminal.Keys.Read() is var read and >= 0;)
        {
            var key = (char)read;
            // Even while they are stopped, since someone at the dashboard may be about to arm them.
            var wasArmed = station.IsArmed;
            station.Disarm();
            if (wasArmed)
            {
                typed = "";
                continue;
            }

            if (_asking is not null && terminal.Keys is Keyboard && (key != '\b' || typed != ""))
                terminal.Error.Write(key == '\b' ? "\b \b" : key);
            if (key == '\n')
                Enter(typed);
            typed = key switch
            {
                '\n' => "",
                '\b' => typed[..Math.Max(0, typed.Length - 1)],
                _ => typed[Math.Max(0, typed.Length - 80)..] + key,
            };
        }

        _left.SetResult();
    }

    // During a run nothing is echoed, so whatever else was hit on the way to the stop may stand before the word.
    private void Enter(string line)
    {
        var isYes = _asking is null
            ? line.TrimEnd().EndsWith(Word, StringComparison.OrdinalIgnoreCase)
            : line.Trim().Equals(Word, StringComparison.OrdinalIgnoreCase);
        if (isYes)
            station.Arm();
        (var asking, _asking) = (_asking, null);
        asking?.SetResult(isYes);
    }
}
