using System.Buffers.Binary;
using System.IO.Compression;

namespace ProstheticController.Recordings;

/// <summary>Labelled grey pictures of 28 × 28 pixels, on which a network can learn textures.</summary>
public sealed record PictureSet(byte[] Pixels, byte[] Labels)
{
    private const int Side = 28;

    /// <summary>Pre-training draws no more than this.</summary>
    private const int MostPictures = 20_000;

    /// <summary>Reads the training files of a set in MNIST's format, compressed or not.</summary>
    /// <exception cref="InputException">They are missing or damaged.</exception>
    public static PictureSet Read(string folder)
    {
        byte[] pixels = ReadArray(folder, "train-images", [Side, Side]);
        byte[] labels = ReadArray(folder, "train-labels", []);
        return labels.Length == pixels.Length / (Side * Side) && labels.Distinct().Count() > 1
            ? new(pixels, labels)
            : throw new InputException(
                $"{folder}: needs a label for each picture, of two or more kinds",
                "copy both files again"
            );
    }

    private static byte[] ReadArray(string folder, string stem, int[] shape)
    {
        string path = (
            Directory.Exists(folder) ? Directory.GetFiles(folder, $"{stem}*ubyte*").Order().FirstOrDefault() : null
        )
            ?? throw new InputException(
                $"{folder}: has no {stem} file",
                "name a folder in MNIST's format, such as that of Debian's dataset-fashion-mnist"
            );
        using Stream file = UserFile.OpenRead(path, "picture set");
        bool isCompressed = file.ReadByte() == 0x1f;
        file.Position = 0;
        using Stream content = isCompressed ? new GZipStream(file, CompressionMode.Decompress) : file;
        try
        {
            // The first word says "bytes" and how many dimensions follow; the first of those counts the items.
            int[] header =
            [
                .. Enumerable.Range(0, 2 + shape.Length).Select(_ => BinaryPrimitives.ReadInt32BigEndian(Take(4))),
            ];
            return header[0] == 0x801 + shape.Length && header[1] > 0 && header.AsSpan(2).SequenceEqual(shape)
                ? Take(shape.Aggregate(Math.Min(header[1], MostPictures), (size, side) => size * side))
                : throw new InvalidDataException();
        }
        catch (Exception error) when (error is InvalidDataException or IOException)
        {
            throw new InputException(
                $"{path}: is cut short, or not MNIST's format of {Side} × {Side} bytes",
                "copy it again",
                error
            );
        }

        byte[] Take(int count)
        {
            byte[] bytes = new byte[count];
            content.ReadExactly(bytes);
            return bytes;
        }
    }
}
