using System.Buffers.Binary;
using System.IO.Compression;
using System.Runtime.InteropServices;
using System.Text;

namespace ProstheticController.Clinic.Exporting;

/// <summary>Writes named arrays as <c>numpy.savez</c> does. None needs a pickle, and equal arrays make equal files.</summary>
internal sealed class NpzWriter(Stream stream) : IDisposable
{
    /// <summary>NumPy starts an array's values at a multiple of this.</summary>
    private const int Alignment = 64;

    private static readonly DateTimeOffset EntryTime = new(2000, 1, 1, 0, 0, 0, TimeSpan.Zero);

    private readonly ZipArchive _archive = new(stream, ZipArchiveMode.Create, leaveOpen: true);

    /// <summary>With the version of the array format, 1.0.</summary>
    private static ReadOnlySpan<byte> Magic => [0x93, (byte)'N', (byte)'U', (byte)'M', (byte)'P', (byte)'Y', 1, 0];

    public void Add(string name, long value) =>
        Add<long>(
            name,
            "i8",
            [],
            [
                [value],
            ]
        );

    public void Add(string name, double value) =>
        Add<double>(
            name,
            "f8",
            [],
            [
                [value],
            ]
        );

    public void Add(string name, long[] values) => Add(name, "i8", [values.Length], [values]);

    public void Add(string name, double[] values) => Add(name, "f8", [values.Length], [values]);

    /// <param name="parts">All the values, in order. Each part is written before the next is asked for.</param>
    public void Add(string name, int[] shape, IEnumerable<float[]> parts) => Add(name, "f4", shape, parts);

    public void Add(string name, IReadOnlyList<string> texts)
    {
        int width = texts.Select(text => text.EnumerateRunes().Count()).Append(1).Max();
        Add<int>(name, $"U{width}", [texts.Count], texts.Select(Padded));

        int[] Padded(string text) =>
            [.. text.EnumerateRunes().Select(rune => rune.Value).Concat(new int[width]).Take(width)];
    }

    public void Dispose() => _archive.Dispose();

    private void Add<T>(string name, string type, int[] shape, IEnumerable<T[]> parts)
        where T : unmanaged
    {
        string sizes = string.Concat(shape.Select(size => $"{size},"));
        string header =
            $"{{'descr': '{(BitConverter.IsLittleEndian ? '<' : '>')}{type}', 'fortran_order': False, 'shape': ({sizes})}}";
        int before = Magic.Length + sizeof(ushort);
        int length = ((before + header.Length + Alignment) / Alignment * Alignment) - before;
        Span<byte> lengthBytes = stackalloc byte[sizeof(ushort)];
        BinaryPrimitives.WriteUInt16LittleEndian(lengthBytes, (ushort)length);

        ZipArchiveEntry entry = _archive.CreateEntry($"{name}.npy", CompressionLevel.NoCompression);
        entry.LastWriteTime = EntryTime;
        using Stream content = entry.Open();
        content.Write(Magic);
        content.Write(lengthBytes);
        content.Write(Encoding.ASCII.GetBytes($"{header.PadRight(length - 1)}\n"));
        foreach (T[] part in parts)
        {
            content.Write(MemoryMarshal.AsBytes(part.AsSpan()));
        }
    }
}
