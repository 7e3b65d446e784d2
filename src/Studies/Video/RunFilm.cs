using SkiaSharp;
using SwarmActors.Core.Bodies;
using SwarmActors.Core.Geometry;
using SwarmActors.Core.Runs;
using SwarmActors.Core.Setup;
using SwarmActors.Recording.Playback;
using SwarmActors.Recording.Verdicts;
using SwarmActors.Studies.Plots;

namespace SwarmActors.Studies.Video;

/// <summary>Draws a run from above, as the pictures of a video in real time.</summary>
/// <param name="tracks">Of the whole run. They give the view's bounds, and the colours.</param>
public sealed class RunFilm(PlotTracks tracks)
{
    public const int PicturesPerSecond = 25;

    // Pixels.
    private const int LongerSide = 896;
    private const int Margin = 16;
    private const int CaptionHeight = 48;

    // Seconds for which a trail, and a cue's name, stay in the picture.
    private const double TrailSeconds = 2;

    private readonly Dictionary<int, Track> _tracks = tracks.Movers.Concat(tracks.Fixed).ToDictionary(track => track.Body.Id);
    private readonly double _scale = (LongerSide - 2 * Margin) / Math.Max(tracks.Bounds.Size.X, tracks.Bounds.Size.Y);

    /// <summary>A multiple of 16, as encoders like it. So is the height.</summary>
    public int Width => SideFor(Math.Max(tracks.Bounds.Size.X * _scale, LongerSide / 2));

    public int Height => SideFor(tracks.Bounds.Size.Y * _scale) + CaptionHeight;

    /// <summary>Each is the same bitmap, drawn anew.</summary>
    public IEnumerable<SKBitmap> Pictures(IEnumerable<Frame> frames)
    {
        using var bitmap = new SKBitmap(Width, Height, SKColorType.Bgra8888, SKAlphaType.Opaque);
        using var canvas = new SKCanvas(bitmap);
        var events = new RunEvents(tracks.Scenario);
        var trail = new Queue<Frame>();
        var count = 0;
        foreach (var frame in frames)
        {
            events.Note(frame);
            for (; tracks.Scenario.Rate.SecondsIn(frame.Tick) * PicturesPerSecond >= count - 1e-6; count++)
            {
                trail.Enqueue(frame);
                if (trail.Count > TrailSeconds * PicturesPerSecond)
                    trail.Dequeue();
                DrawRoom(canvas, events.Scenario);
                DrawBodies(canvas, frame, trail);
                DrawCaption(canvas, frame, events);
                yield return bitmap;
            }
        }
    }

    private static int SideFor(double pixels) => 16 * (int)Math.Ceiling((pixels + 2 * Margin) / 16 - 1e-6);

    private static void DrawText(SKCanvas canvas, string text, SKPoint at, float size, SKColor colour, SKTextAlign align)
    {
        using var font = PlotFont.Create(text, size);
        using var paint = new SKPaint { Color = colour, IsAntialias = true };
        canvas.DrawText(text, at, align, font, paint);
    }

    private void DrawRoom(SKCanvas canvas, Scenario scenario)
    {
        canvas.Clear(SKColors.White);
        foreach (var wall in scenario.WallLines)
            DrawLine(canvas, [wall.From, wall.To], PlotShapes.Ink.ToSKColor(), width: 2);
        foreach (var line in scenario.Lines)
            DrawLine(canvas, [line.From, line.To], SKColors.LightGray, width: 1);
        foreach (var obstacle in scenario.Obstacles)
            DrawLine(canvas, PlotStyle.OutlineOf(obstacle.Shape, obstacle.At), SKColors.DarkGray, width: 0);
    }

    private void DrawBodies(SKCanvas canvas, Frame frame, Queue<Frame> trail)
    {
        foreach (
            var (id, state) in frame
                .States.Index()
                .Where(body => frame.Shows(tracks.Scenario, body.Index) && _tracks.ContainsKey(body.Index))
        )
        {
            var track = _tracks[id];
            var colour = track.Colour.ToSKColor();
            var extent = Math.Max(track.Body.Shape.Extent, 0.05);
            DrawLine(
                canvas,
                trail.Where(past => past.Shows(tracks.Scenario, id)).Select(past => past.States[id].Position),
                colour.WithAlpha(90),
                width: 2
            );
            DrawLine(
                canvas,
                track.Body.Kind.IsMark() ? PlotStyle.OutlineOf(Shape.Disc(extent), state.Position) : track.OutlineAt(state),
                colour,
                width: 0
            );
            DrawLine(
                canvas,
                [state.Position, state.Position + Vec2.FromAngle(state.Heading) * (0.7 * extent)],
                SKColors.White,
                width: 2
            );
            if (tracks.IsLabelled(track))
            {
                DrawText(
                    canvas,
                    track.Body.Name,
                    PixelOf(state.Position - new Vec2(0, extent)) + new SKPoint(0, 16),
                    14,
                    colour,
                    SKTextAlign.Center
                );
            }
        }
    }

    private void DrawCaption(SKCanvas canvas, Frame frame, RunEvents events)
    {
        var time = events.Scenario.Rate.SecondsIn(frame.Tick);
        var note = frame.Notes.IsDisarmed
            ? "emergency stop"
            : events.Cues.Results.LastOrDefault(cue => time - cue.Time < TrailSeconds)?.Name ?? "";
        var baseline = Height - Margin;
        using var ink = new SKPaint();
        canvas.DrawRect(Margin, baseline, (float)_scale, 2, ink);
        DrawText(canvas, "1 m", new SKPoint(Margin, baseline - 6), 14, SKColors.Black, SKTextAlign.Left);
        DrawText(canvas, note, new SKPoint(Width / 2f, baseline), 20, SKColors.Firebrick, SKTextAlign.Center);
        DrawText(canvas, $"{time:0.0} s", new SKPoint(Width - Margin, baseline), 20, SKColors.Black, SKTextAlign.Right);
    }

    /// <param name="width">Pixels; 0 to fill the shape.</param>
    private void DrawLine(SKCanvas canvas, IEnumerable<Vec2> points, SKColor colour, float width)
    {
        using var path = new SKPath();
        path.AddPoly([.. points.Select(PixelOf)], close: width == 0);
        using var paint = new SKPaint
        {
            Color = colour,
            IsAntialias = true,
            IsStroke = width > 0,
            StrokeWidth = width,
        };
        canvas.DrawPath(path, paint);
    }

    private SKPoint PixelOf(Vec2 point)
    {
        var (x, y) = (point - tracks.Bounds.Centre) * _scale;
        return new SKPoint((float)(Width / 2.0 + x), (float)((Height - CaptionHeight) / 2.0 - y));
    }
}
