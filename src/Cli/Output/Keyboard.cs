namespace SwarmActors.Cli.Output;

/// <summary>
/// Reads the terminal's keys, each as soon as it is pressed. Enter reads as a line feed, and a key with no character as a space.
/// </summary>
internal sealed class Keyboard : TextReader
{
    /// <summary>Discards waiting keys, so that what was typed before a prompt is not taken as its answer.</summary>
    public static void Discard()
    {
        while (Console.KeyAvailable)
            Console.ReadKey(intercept: true);
    }

    public override int Read()
    {
        // A read that is still waiting when the process ends would leave the terminal without its echo.
        while (!Console.KeyAvailable)
            Thread.Sleep(2);
        var key = Console.ReadKey(intercept: true);
        return key.Key switch
        {
            ConsoleKey.Enter => '\n',
            ConsoleKey.Backspace => '\b',
            _ => char.IsControl(key.KeyChar) ? ' ' : key.KeyChar,
        };
    }
}
