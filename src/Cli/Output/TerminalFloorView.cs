using Spectre.Console;
using SwarmActors.Core.Bodies;
using SwarmActors.Core.Geometry;
using SwarmActors.Core.Runs;
using SwarmActors.Core.Setup;
using SwarmActors.Studies.Plots;

namespace SwarmActors.Cli.Output;

/// <summary>Draws the floor in a terminal, to scale. A braille character gives each cell two by four square dots.</summary>
internal sealed class TerminalFloorView
{
    private const int MaxRows = 34;
    private const int MaxMoversWithTrails = 12;
    private const int TrailLength = 300;

    // The bit of a braille character for each dot, by row and column.
    private static readonly int[,] DotBits =
    {
        { 0x01, 0x08 },
        { 0x02, 0x10 },
        { 0x04, 0x20 },
        { 0x40, 0x80 },
    };

    private readonly Scenario _scenario;
    private readonly ImmutableArray<Body> _bodies;
    private readonly ImmutableArray<Color> _colours;
    private readonly ImmutableArray<Segment> _walls;
    private readonly Bounds _bounds;
    private readonly double _dotsPerMetre;
    private readonly (int Dots, Color Colour)[,] _cells;
    private readonly Queue<Frame> _trail = [];

    public TerminalFloorView(Scenario scenario, int columns, int rows)
    {
        _scenario = scenario;
        _bodies = scenario.ListBodies();
        _colours = [.. _bodies.Zip(PlotStyle.ColoursOf(_bodies), ColourOf)];
        _walls = [.. scenario.WallLines];
        var routes = scenario.Scripted.SelectMany(body => body.Script.Route().Select(point => (point, body.Shape.Extent)));
        _bounds = PlotStyle.BoundsOf(scenario, _bodies.Select(body => (body.Start.Position, body.Shape.Extent)).Concat(routes));
        _dotsPerMetre = Math.Min((2 * columns - 1) / _bounds.Size.X, (4 * Math.Min(rows, MaxRows) - 1) / _bounds.Size.Y);
        _cells = new (int, Color)[Dots(_bounds.Size.Y) / 4 + 1, Dots(_bounds.Size.X) / 2 + 1];
    }

    /// <param name="frame">Null before the first tick.</param>
    public Paragraph Draw(Frame? frame)
    {
        Array.Clear(_cells);
        foreach (var wall in _walls)
            DrawLine(wall, Color.Grey);

        if (frame is not null && _scenario.Movers <= MaxMoversWithTrails)
            _trail.Enqueue(frame);
        if (_trail.Count > TrailLength)
            _trail.Dequeue();
        foreach (var (body, state) in _trail.SelectMany(PresentBodies).Where(entry => entry.Body.Kind != BodyKind.Arm))
            DrawDot(state.Position, _colours[body.Id]);

        foreach (var (body, state) in PresentBodies(frame).Reverse())
        {
            var corners = PlotStyle.OutlineOf(body.ShapeAt(state), state.Position).ToArray();
            for (var i = 0; i < corners.Length; i++)
                DrawLine(new Segment(corners[i], corners[(i + 1) % corners.Length]), _colours[body.Id]);
        }

        var picture = new Paragraph();
        for (var row = 0; row < _cells.GetLength(0); row++)
        {
            picture.Append(row == 0 ? "" : "\n");
            for (var column = 0; column < _cells.GetLength(1); column++)
            {
                picture.Append(
                    $"{(char)(0x2800 + _cells[row, column].Dots)}",
                    _cells[row, column].Dots == 0 ? Style.Plain : new Style(_cells[row, column].Colour)
                );
            }
        }

        return picture;
    }

    // Bodies that plots draw nearly black get the terminal's own text colour, which is visible on any background.
    private static Color ColourOf(Body body, ScottPlot.Color colour) =>
        body.Kind is BodyKind.Wheelchair or BodyKind.Leader or BodyKind.Target
            ? Color.Default
            : new Color(colour.R, colour.G, colour.B);

    private IEnumerable<(Body Body, BodyState State)> PresentBodies(Frame? frame) =>
        _bodies
            .Where(body => frame?.Notes.Absent.Contains(body.Id) != true)
            .Select(body => (body, frame is not null && body.Id < _scenario.Movers ? frame.States[body.Id] : body.Start));

    private void DrawLine(Segment line, Color colour)
    {
        var steps = Math.Clamp(2 * Dots(line.Length), 1, 2000);
        for (var step = 0; step < steps; step++)
            DrawDot(line.At((double)step / steps), colour);
    }

    private void DrawDot(Vec2 point, Color colour)
    {
        var x = Dots(point.X - _bounds.Low.X);
        var y = Dots(_bounds.High.Y - point.Y);
        if (x >= 0 && y >= 0 && x / 2 < _cells.GetLength(1) && y / 4 < _cells.GetLength(0))
            _cells[y / 4, x / 2] = (_cells[y / 4, x / 2].Dots | DotBits[y % 4, x % 2], colour);
    }

    private int Dots(double metres) => (int)Math.Round(metres * _dotsPerMetre);
}
