namespace SwarmActors.Core.Faults;

/// <summary>
/// The ids of the gateway, the neighbourhood and the recorder, as targets of faults. They are negative, so they can be used
/// wherever a body's id can.
/// </summary>
public static class Parts
{
    public const int Gateway = -1;
    public const int Neighbourhood = -2;
    public const int Recorder = -3;

    public static string NameOf(int part) =>
        part switch
        {
            Gateway => "gateway",
            Neighbourhood => "neighbourhood",
            _ => "recorder",
        };
}
