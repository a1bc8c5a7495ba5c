using ProstheticController.Recordings;

namespace ProstheticController.Decoding.Importing;

/// <summary>An ONNX model that its user has trained on exported windows.</summary>
/// <param name="Path">For messages.</param>
internal sealed record ModelFile(string Path, ReadOnlyMemory<byte> Onnx)
{
    /// <summary>The port takes a profile of up to 32 MB.</summary>
    private const int MostBytes = 30 << 20;

    /// <exception cref="InputException">The file is missing or too large.</exception>
    public static ModelFile Read(string path, CancellationToken cancel)
    {
        using FileStream file = UserFile.OpenRead(path, "model", cancel);
        Limits.RequireBytes(file.Length, MostBytes, path, "in all", "train a smaller model");
        byte[] bytes = new byte[file.Length];
        file.ReadExactly(bytes);
        return new(path, bytes);
    }
}
