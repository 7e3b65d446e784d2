using nietras.SeparatedValues;
using SwarmActors.Core.Runs;
using SwarmActors.Core.Setup;

namespace SwarmActors.Recording.Export;

/// <summary>Exports the joystick and the command of a simulated wheelchair as CSV, with a row for each tick in which it was steered.</summary>
public static class ControlsExport
{
    public static void Write(Scenario scenario, IEnumerable<Frame> frames, TextWriter output)
    {
        using var writer = Sep.New(',').Writer().To(output, leaveOpen: true);
        writer.Header.Add(["t", "joystick_v", "joystick_w", "v", "w", "sideways", "controller_v", "controller_w", "controller_sideways"]);
        writer.Header.Write();
        foreach (var frame in frames)
        {
            if (frame.Notes.Steering is not var (joystick, (speed, turn, sideways)))
                continue;

            using var row = writer.NewRow();
            var controller = frame.Notes.Circumstances.ControllerCommand;
            double?[] cells = [scenario.Rate.SecondsIn(frame.Tick), joystick?.Speed, joystick?.Turn, speed, turn, sideways, controller?.Speed, controller?.Turn, controller?.Sideways];
            foreach (var (column, cell) in cells.Index())
                row[column].Set(cell is { } value ? $"{Math.Round(value, 6) + 0.0:0.######}" : "");
        }
    }
}
