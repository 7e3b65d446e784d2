namespace SwarmActors.Core.Faults;

/// <summary>The actors of a run that are no body. Their ids are negative, so they can stand wherever a body's does.</summary>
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
