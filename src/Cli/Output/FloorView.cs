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

    public FloorView(Scenario scenario, int columns, int rows)
    {
        _scenario = scenario;
        _bodies = scenario.ListBodies();
        _colours = [.. _bodies.Zip(PlotStyle.ColoursOf(_bodies), ColourOf)];
        _walls = [.. scenario.WallLines];
        var routes = scenario.Scripted.SelectMany(body => body.Script.Route().Select(point => (point, body.Shape.Extent)));
        _bounds = PlotStyle.BoundsOf(scenario, _bodies.Select(body => (body.Start.Position, body.Shape.Extent)).Concat(routes));
        _dotsPerMetre = Math.Min((2 * columns - 1) / _bounds.Size.X, (4 * Math.Min(rows, MostRows) - 1) / _bounds.Size.Y);
        _cells = new (int, Color)[Dots(_bounds.Size.Y) / 4 + 1, Dots(_bounds.Size.X) / 2 + 1];
    }

    /// <param name="frame">Null before the first tick.</param>
    public Paragraph Draw(Frame? frame)
    {
        Array.Clear(_cells);
        foreach (var wall in _walls)
            Line(wall, Color.Grey);

        if (frame is not null && _scenario.Movers <= MostWithTrails)
            _trail.Enqueue(frame);
        if (_trail.Count > TrailLength)
            _trail.Dequeue();
        foreach (var (body, state) in _trail.SelectMany(Present).Where(seen => seen.Body.Kind != BodyKind.Arm))
            Dot(state.Position, _colours[body.Id]);

        foreach (var (body, state) in Present(frame).Reverse())
        {
            var corners = PlotStyle.OutlineOf(body.ShapeAt(state), state.Position).ToArray();
            for (var i = 0; i < corners.Length; i++)
                Line(new Segment(corners[i], corners[(i + 1) % corners.Length]), _colours[body.Id]);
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

    // What a picture draws nearly black takes the terminal's own text colour, which shows on any background.
    private static Color ColourOf(Body body, ScottPlot.Color colour) =>
        body.Kind is BodyKind.Wheelchair or BodyKind.Leader or BodyKind.Target
            ? Color.Default
            : new Color(colour.R, colour.G, colour.B);

    private IEnumerable<(Body Body, BodyState State)> Present(Frame? frame) =>
        _bodies
            .Where(body => frame?.Notes.Absent.Contains(body.Id) != true)
            .Select(body => (body, frame is not null && body.Id < _scenario.Movers ? frame.States[body.Id] : body.Start));

    private void Line(Segment line, Color colour)
    {
        var steps = Math.Clamp(2 * Dots(line.Length), 1, 2000);
        for (var step = 0; step < steps; step++)
            Dot(line.At((double)step / steps), colour);
    }

    private void Dot(Vec2 point, Color colour)
    {
        var x = Dots(point.X - _bounds.Low.X);
        var y = Dots(_bounds.High.Y - point.Y);
        if (x >= 0 && y >= 0 && x / 2 < _cells.GetLength(1) && y / 4 < _cells.GetLength(0))
            _cells[y / 4, x / 2] = (_cells[y / 4, x / 2].Dots | DotBits[y % 4, x % 2], colour);
    }

    private int Dots(double metres) => (int)Math.Round(metres * _dotsPerMetre);
}
