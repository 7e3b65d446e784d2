using System.Text;
using SkiaSharp;

namespace SwarmActors.Studies.Video;

/// <summary>Writes Motion JPEG in an AVI file, which needs no other program.</summary>
public static class AviWriter
{
    private const int Quality = 85;
    private const int HasIndex = 0x10;
    private const int IsKeyFrame = 0x10;

    // The format counts bytes in 32 bits, which some players take as signed.
    private const long MaxBytes = 2_000_000_000;

    /// <param name="output">It must be able to seek.</param>
    public static void Write(RunFilm film, IEnumerable<SKBitmap> pictures, Stream output)
    {
        using var writer = new BinaryWriter(output, Encoding.ASCII, leaveOpen: true);
        WriteHeader(writer, film, count: 0, pictureBytes: 0);
        var start = output.Position;
        List<(int Offset, int Length)> index = [];
        foreach (var picture in pictures)
        {
            using var jpeg = picture.Encode(SKEncodedImageFormat.Jpeg, Quality);
            if (output.Position + jpeg.Size > MaxBytes)
                throw new IOException("this run is too long for an AVI file. End the name in .mp4.");

            index.Add(((int)(output.Position - start) + 4, (int)jpeg.Size));
            WriteFields(writer, "00dc", (int)jpeg.Size);
            writer.Write(jpeg.AsSpan());
            writer.Write(new byte[jpeg.Size % 2]);
        }

        var pictureBytes = (int)(output.Position - start);
        WriteFields(writer, "idx1", 16 * index.Count);
        foreach (var (offset, length) in index)
            WriteFields(writer, "00dc", IsKeyFrame, offset, length);
        output.Position = 0;
        WriteHeader(writer, film, index.Count, pictureBytes);
    }

    // A chunk is its tag, its length and its fields.
    private static void WriteHeader(BinaryWriter writer, RunFilm film, int count, int pictureBytes)
    {
        var (width, height) = (film.Width, film.Height);
        WriteFields(writer, "RIFF", 224 + pictureBytes + 16 * count);
        WriteFields(writer, "AVI LIST", 192);
        WriteFields(
            writer,
            "hdrlavih",
            56,
            1_000_000 / RunFilm.PicturesPerSecond,
            0,
            0,
            HasIndex,
            count,
            0,
            1,
            0,
            width,
            height,
            0,
            0,
            0,
            0
        );
        WriteFields(writer, "LIST", 116);
        WriteFields(writer, "strlstrh", 56);
        WriteFields(writer, "vidsMJPG", 0, 0, 0, 1, RunFilm.PicturesPerSecond, 0, count, 0, -1, 0, 0, width | height << 16);
        WriteFields(writer, "strf", 40, 40, width, height, 1 | 24 << 16);
        WriteFields(writer, "MJPG", 3 * width * height, 0, 0, 0, 0);
        WriteFields(writer, "LIST", 4 + pictureBytes);
        WriteFields(writer, "movi");
    }

    private static void WriteFields(BinaryWriter writer, string tags, params ReadOnlySpan<int> fields)
    {
        writer.Write(tags.AsSpan());
        foreach (var field in fields)
            writer.Write(field);
    }
}
