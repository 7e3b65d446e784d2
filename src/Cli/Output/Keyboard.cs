namespace SwarmActors.Cli.Output;

/// <summary>The terminal's keys, each as soon as it is pressed. Enter is a line feed, and a key with no letter is a space.</summary>
internal sealed class Keyboard : TextReader
{
    private bool _hasBegun;

    public override int Read()
    {
        // What was typed before anyone asked is no answer.
        while (!_hasBegun && Console.KeyAvailable)
            Console.ReadKey(intercept: true);
        _hasBegun = true;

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
