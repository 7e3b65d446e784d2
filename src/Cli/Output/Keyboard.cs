namespace SwarmActors.Cli.Output;

/// <summary>The terminal's keys, each as soon as it is pressed. Enter is a line feed, and a key with no letter is a space.</summary>
internal sealed class Keyboard : TextReader
{
    /// <summary>What was typed before a question was asked is no answer to it.</summary>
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
