using SwarmActors.Core.Runs;
using SwarmActors.Core.Setup;

namespace SwarmActors.Recording.Export;

internal static class Sights
{
    /// <summary>Whether a moving body is on the floor and, if it is real, was seen. Nothing else is exported as a position.</summary>
    public static bool Shows(this Frame frame, Scenario scenario, int body) =>
        !frame.Notes.Absent.Contains(body) && !(frame.Notes.IsUnseen(body) && scenario.IsReal(body));
}
