using System.ComponentModel;
using System.Diagnostics;
using SkiaSharp;
using SwarmActors.Scenarios.Files;

namespace SwarmActors.Studies.Video;

/// <summary>Writes an MP4 file, through the program ffmpeg.</summary>
public static class Mp4Writer
{
    /// <exception cref="BadInputException">ffmpeg is not installed.</exception>
    public static void Write(RunFilm film, IEnumerable<SKBitmap> pictures, Stream output)
    {
        // An MP4 file cannot be written to a pipe.
        var folder = Directory.CreateTempSubdirectory("swarm-");
        try
        {
            var path = Path.Combine(folder.FullName, "run.mp4");
            Encode(film, pictures, path);
            using var video = File.OpenRead(path);
            video.CopyTo(output);
        }
        finally
        {
            folder.Delete(recursive: true);
        }
    }

    private static void Encode(RunFilm film, IEnumerable<SKBitmap> pictures, string path)
    {
        var arguments =
            $"-loglevel error -f rawvideo -pixel_format bgra -video_size {film.Width}x{film.Height} -framerate {RunFilm.PicturesPerSecond} -i - -pix_fmt yuv420p -movflags +faststart";
        using var ffmpeg = Start([.. arguments.Split(' '), path]);
        var errors = ffmpeg.StandardError.ReadToEndAsync();
        try
        {
            using var input = ffmpeg.StandardInput.BaseStream;
            foreach (var picture in pictures)
                input.Write(picture.GetPixelSpan());
        }
        catch (IOException) when (ffmpeg.WaitForExit(TimeSpan.FromSeconds(1)) && ffmpeg.ExitCode != 0)
        {
            // Its own message says more than the broken pipe does.
        }
        finally
        {
            ffmpeg.WaitForExit();
        }

        if (ffmpeg.ExitCode != 0)
            throw new IOException($"ffmpeg failed: {errors.Result.Trim()}");
    }

    private static Process Start(string[] arguments)
    {
        try
        {
            return Process.Start(
                new ProcessStartInfo("ffmpeg", arguments) { RedirectStandardInput = true, RedirectStandardError = true }
            )!;
        }
        catch (Win32Exception)
        {
            throw new BadInputException(
                "swarm export",
                "MP4 needs the program ffmpeg on the PATH. Install it, or end the name in .avi."
            );
        }
    }
}
