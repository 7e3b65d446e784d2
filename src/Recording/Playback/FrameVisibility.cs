using SwarmActors.Core.Runs;
using SwarmActors.Core.Setup;

namespace SwarmActors.Recording.Playback;

/// <summary>Decides which bodies' positions in a frame may be exported or measured.</summary>
public static class FrameVisibility
{
    /// <summary>
    /// Whether a moving body is on the floor and, if it is real, was seen. Nothing else is exported or measured as a position.
    /// </summary>
    public static bool Shows(this Frame frame, Scenario scenario, int body) =>
        !frame.Notes.Absent.Contains(body) && !(frame.Notes.IsUnseen(body) && scenario.IsReal(body));
}
