namespace SwarmActors.Cli.Labs;

/// <summary>The line that is being typed while the cars are stopped. Times are seconds.</summary>
internal sealed class ArmingLine
{
    public const string Word = "arm";

    // Keys that follow the stop key this closely were typed together with it, as the rest of "warm" is, or were already waiting.
    private const double AfterALetter = 0.5;
    private const double AfterAnotherKey = 0.02;

    private const int Longest = 80;

    private double _stopKeyUntil = double.NegativeInfinity;
    private bool _isVoid;

    public string Text { get; private set; } = "";

    public void Clear()
    {
        Text = "";
        _isVoid = false;
    }

    /// <summary>This key has stopped the cars.</summary>
    public void NoteStopKey(char key, double now)
    {
        Clear();
        _stopKeyUntil = now + (char.IsLetter(key) ? AfterALetter : AfterAnotherKey);
    }

    /// <summary>Something other than a key has pressed the stop. A line that was begun before that cannot release it.</summary>
    public void NoteOtherStop() => _isVoid |= Text != "";

    /// <summary>Null unless the key is Enter. Then: whether the line is exactly the word, and all of it was typed after the stop.</summary>
    public bool? Take(char key, double now)
    {
        _isVoid |= now < _stopKeyUntil || Text.Length == Longest;
        if (key == '\n')
        {
            var arms = !_isVoid && Text is Word or Word + "\r";
            Clear();
            return arms;
        }

        if (key == '\b')
            Text = Text[..Math.Max(0, Text.Length - 1)];
        else if (Text.Length < Longest)
            Text += key;
        return null;
    }
}
