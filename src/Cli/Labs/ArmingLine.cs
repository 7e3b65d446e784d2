namespace SwarmActors.Cli.Labs;

/// <summary>The line that is being typed while the cars are stopped, and whether it arms them. Times are in seconds.</summary>
internal sealed class ArmingLine
{
    public const string Word = "arm";

    // A key that follows the stop key within this time invalidates the line. It was typed together with the stop key, like the
    // "arm" of "warm", or was already in the input buffer.
    private const double PauseAfterLetter = 0.5;
    private const double PauseAfterOtherKey = 0.02;

    private const int MaxLength = 80;

    private double _invalidUntil = double.NegativeInfinity;
    private bool _isInvalid;

    public string Text { get; private set; } = "";

    public void Clear()
    {
        Text = "";
        _isInvalid = false;
    }

    /// <summary>Records that this key stopped the cars.</summary>
    public void NoteStopKey(char key, double now)
    {
        Clear();
        _invalidUntil = now + (char.IsLetter(key) ? PauseAfterLetter : PauseAfterOtherKey);
    }

    /// <summary>
    /// Records a stop from another source than the keyboard. A line that was begun before it cannot release it.
    /// </summary>
    public void NoteOtherStop() => _isInvalid |= Text != "";

    /// <summary>
    /// Adds a key. Returns null unless it is Enter, and then whether the line is exactly <see cref="Word"/> and was all typed
    /// after the stop.
    /// </summary>
    public bool? AddKey(char key, double now)
    {
        _isInvalid |= now < _invalidUntil || Text.Length == MaxLength;
        if (key == '\n')
        {
            var arms = !_isInvalid && Text is Word or Word + "\r";
            Clear();
            return arms;
        }

        if (key == '\b')
            Text = Text[..Math.Max(0, Text.Length - 1)];
        else if (Text.Length < MaxLength)
            Text += key;
        return null;
    }
}
