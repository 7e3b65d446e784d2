using SkiaSharp;

namespace SwarmActors.Tests.Exports;

[Trait("Tier", "Slow")]
public sealed class VideoTests : IDisposable
{
    private readonly Scratch _scratch = new();

    [SkippableTheory]
    [InlineData("avi")]
    [InlineData("mp4")]
    public async Task A_video_lasts_as_long_as_its_run_and_shows_the_car_where_it_was(string format)
    {
        Skip.IfNot(
            Environment
                .GetEnvironmentVariable("PATH")!
                .Split(Path.PathSeparator)
                .Any(folder => File.Exists(Path.Combine(folder, "ffmpeg"))),
            "needs ffmpeg on the PATH"
        );
        var scene = _scratch.Write(
            "scene.yaml",
            "{duration: 2, until: duration, arena: {width: 4, height: 4}, cars: [{start: [0, 0], goals: [0.5, 0.5], arrive_within: 0.01}]}"
        );
        await Tool.RunAsync("run", scene, "--out", _scratch["run.db"]);

        (await Tool.RunAsync("export", _scratch["run.db"], "--out", _scratch[$"run.{format}"])).Succeeded();

        var decoding = (
            await Tool.Start([
                    "ffmpeg",
                    "-nostdin",
                    "-loglevel",
                    "warning",
                    "-i",
                    _scratch[$"run.{format}"],
                    "-r",
                    "25",
                    _scratch["%02d.bmp"],
                ])
                .FinishAsync()
        ).Succeeded();
        Assert.DoesNotContain("avi", decoding.Error);
        Assert.Equal(51, Directory.GetFiles(_scratch[""], "*.bmp").Length);

        // The room's middle is at pixel (448, 448), and a metre is 216 pixels. These points are beside the car's heading mark.
        Assert.Equal(
            [true, false, false, true],
            from picture in "01 51".Split(' ')
            from offset in new[] { 0, 108 }
            select IsColoured($"{picture}.bmp", 448 + offset - 18, 448 - offset - 18)
        );
    }

    public void Dispose() => _scratch.Dispose();

    private bool IsColoured(string picture, int x, int y)
    {
        using var bitmap = SKBitmap.Decode(_scratch[picture]);
        bitmap.GetPixel(x, y).ToHsv(out _, out var saturation, out _);
        return saturation > 50;
    }
}
