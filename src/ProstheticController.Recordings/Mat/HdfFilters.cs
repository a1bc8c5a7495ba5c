using System.IO.Compression;
using System.Runtime.InteropServices;
using PureHDF.Filters;

namespace ProstheticController.Recordings.Mat;

/// <summary>Replaces those of the library's filters that would unpack a chunk to any size, whatever the dataset declares.</summary>
internal static class HdfFilters
{
    /// <summary>Room for what a filter that comes after takes off again, such as a checksum.</summary>
    private const int SpareBytes = 1024;

    public static void Register()
    {
        H5Filter.Register(new Bounded(new DeflateFilter(), Inflate));
        H5Filter.Register(new Bounded(new ScaleOffsetFilter(), Rescale));
    }

    private static Memory<byte> Inflate(FilterInfo chunk)
    {
        ArraySegment<byte> packed = MemoryMarshal.TryGetArray<byte>(chunk.Buffer, out ArraySegment<byte> own)
            ? own
            : chunk.Buffer.ToArray();
        using var content = new ZLibStream(
            new MemoryStream(packed.Array!, packed.Offset, packed.Count),
            CompressionMode.Decompress
        );
        byte[] bytes = new byte[Math.Min(chunk.ChunkSize, (long)MatFile.MostCompression * packed.Count) + SpareBytes];
        int count = content.ReadAtLeast(bytes, bytes.Length, throwOnEndOfStream: false);
        return count < bytes.Length ? bytes.AsMemory(0, count) : throw new InvalidDataException();
    }

    private static Memory<byte> Rescale(FilterInfo chunk) =>
        chunk.Parameters is [_, _, uint values, _, uint valueBytes, ..]
        && (double)values * valueBytes <= chunk.ChunkSize
            ? new ScaleOffsetFilter().Filter(chunk)
            : throw new InvalidDataException();

    private sealed class Bounded(IH5Filter usual, Func<FilterInfo, Memory<byte>> unpack) : IH5Filter
    {
        public ushort FilterId => usual.FilterId;

        public string Name => usual.Name;

        public Memory<byte> Filter(FilterInfo info) =>
            info.Flags.HasFlag(H5FilterFlags.Decompress) ? unpack(info) : usual.Filter(info);

        public uint[] GetParameters(uint[] chunkDimensions, uint typeSize, Dictionary<string, object>? options) =>
            usual.GetParameters(chunkDimensions, typeSize, options);
    }
}
