using SwarmActors.Cli.Output;
using SwarmActors.Gateways.Labs;
using SwarmActors.Trials.Operators;

namespace SwarmActors.Cli.Labs;

/// <summary>A terminal's emergency stop for one lab session: the keys and Ctrl-Z, with Windows' QuickEdit switched off.</summary>
internal sealed class TerminalStopControl(Terminal terminal) : IEmergencyStopControl
{
    private readonly QuickEditDisabler? _quickEdit = QuickEditDisabler.SwitchOff();
    private KeyboardStop? _keys;

    public string? Description =>
        Keys.IsClosed ? null
        : IsInteractive ? "any key in this terminal"
        : "a byte on standard input";

    public bool IsInteractive => terminal.Keys is Keyboard;

    private KeyboardStop Keys => _keys ?? throw new InvalidOperationException("No lab has been attached.");

    public void Attach(HardwareInterface lab)
    {
        (_keys ??= new KeyboardStop(lab, terminal)).SwitchTo(lab);
        terminal.SuspendStop?.Attach(lab);
    }

    public void Listen() => Keys.Listen();

    public Task<bool> AskToArmAsync(string purpose, CancellationToken cancel) => Keys.AskAsync(purpose, cancel);

    public void ShowMessagesOn(IProgressDisplay? display) => Keys.ShowMessage = display is null ? null : display.ShowMessage;

    public void Dispose() => _quickEdit?.Dispose();
}
