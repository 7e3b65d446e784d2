using Spectre.Console;
using SwarmActors.Core.Bodies;
using SwarmActors.Core.Geometry;
using SwarmActors.Core.Runs;
using SwarmActors.Core.Setup;
using SwarmActors.Studies.Plots;

namespace SwarmActors.Cli.Output;

/// <summary>The floor in a terminal, to scale. Braille characters give two by four square dots to a cell.</summary>
internal sealed class FloorView
{
    private const int MostRows = 34;
    private const int MostWithTrails = 12;
    private const int TrailLength = 300;

    // The bit of a braille character for each dot, by row and column.
    private static readonly int[,] DotBits = { { 0x01, 0x08 }, { 0x02, 0x10 }, { 0x04, 0x20 }, { 0x40, 0x80 } };

    private readonly Scenario _scenario;
    private readonly ImmutableArray<Body> _bodies;
    private readonly Bounds _bounds;
    private readonly double _dotsPerMetre;
    private readonly (int Dots, Color Colour)[,] _cells;
    private readonly Queue<Frame> _trail = [];

    public FloorView(Scenario scenario, int columns, int rows)
    {
        (_scenario, _bodies) = (scenario, scenario.ListBodies());
        var route = scenario.Wheelchair is { } chair ? chair.Path.Concat(chair.Drive.Select(sample => sample.Position)).Select(point => (point, chair.Radius)) : [];
        _bounds = Bounds.Around(scenario, _bodies.Take(scenario.Movers).Select(body => (body.Start.Position, body.Shape.Extent)).Concat(route));
        _dotsPerMetre = Math.Min((2 * columns - 1) / _bounds.Size.X, (4 * Math.Min(rows, MostRows) - 1) / _bounds.Size.Y);
        _cells = new (int, Color)[Dots(_bounds.Size.Y) / 4 + 1, Dots(_bounds.Size.X) / 2 + 1];
    }

    /// <param name="frame">Null before the first tick.</param>
    public Paragraph Draw(Frame? frame)
    {
        Array.Clear(_cells);
        if (_scenario.Arena is { } arena)
            Outline([.. Bounds.Of(arena).Corners], Color.Grey);

        if (frame is not null && _scenario.Movers <= MostWithTrails)
            _trail.Enqueue(frame);
        if (_trail.Count > TrailLength)
            _trail.Dequeue();
        foreach (var (state, body) in _trail.SelectMany(earlier => earlier.States.Zip(_bodies)))
            Dot(state.Position, ColourOf(body));

        foreach (var body in _bodies.Reverse())
        {
            var centre = frame is not null && body.Id < _scenario.Movers ? frame.States[body.Id].Position : body.Start.Position;
            Outline([.. Look.OutlineOf(body.Shape, centre)], ColourOf(body));
        }

        var picture = new Paragraph();
        for (var row = 0; row < _cells.GetLength(0); row++)
        {
            picture.Append(row == 0 ? "" : "\n");
            for (var column = 0; column < _cells.GetLength(1); column++)
                picture.Append($"{(char)(0x2800 + _cells[row, column].Dots)}", _cells[row, column].Dots == 0 ? Style.Plain : new Style(_cells[row, column].Colour));
        }

        return picture;
    }

    // The wheelchair takes the terminal's own text colour, which shows on any background.
    private static Color ColourOf(Body body) =>
        body.Kind != BodyKind.Wheelchair && Look.ColourOf(body) is var colour ? new Color(colour.R, colour.G, colour.B) : Color.Default;

    private void Outline(Vec2[] corners, Color colour)
    {
        for (var i = 0; i < corners.Length; i++)
        {
            var side = corners[(i + 1) % corners.Length] - corners[i];
            var steps = Math.Clamp(2 * Dots(side.Length), 1, 2000);
            for (var step = 0; step < steps; step++)
                Dot(corners[i] + side * step / steps, colour);
        }
    }

    private void Dot(Vec2 point, Color colour)
    {
        var (x, y) = (Dots(point.X - _bounds.Low.X), Dots(_bounds.High.Y - point.Y));
        if (x >= 0 && y >= 0 && x / 2 < _cells.GetLength(1) && y / 4 < _cells.GetLength(0))
            _cells[y / 4, x / 2] = (_cells[y / 4, x / 2].Dots | DotBits[y % 4, x % 2], colour);
    }

    private int Dots(double metres) => (int)Math.Round(metres * _dotsPerMetre);
}
