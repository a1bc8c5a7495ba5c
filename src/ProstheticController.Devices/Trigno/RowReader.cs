using System.Buffers.Binary;

namespace ProstheticController.Devices.Trigno;

/// <summary>
/// Cuts a data port's bytes into rows of little-endian floats, wherever TCP has split them. Nothing marks where a
/// row begins, so one reader must see every byte of one connection.
/// </summary>
internal sealed class RowReader(int columns)
{
    private readonly byte[] _row = new byte[columns * sizeof(float)];
    private int _filled;

    /// <summary>A column, from 0, of the row that has just been completed.</summary>
    public float this[int column] => BinaryPrimitives.ReadSingleLittleEndian(_row.AsSpan(column * sizeof(float)));

    /// <summary>Takes bytes off the front, up to the end of a row, and returns whether it got there.</summary>
    public bool TryComplete(ref ReadOnlySpan<byte> bytes)
    {
        int count = Math.Min(bytes.Length, _row.Length - _filled);
        bytes[..count].CopyTo(_row.AsSpan(_filled));
        bytes = bytes[count..];
        _filled = (_filled + count) % _row.Length;
        return count > 0 && _filled == 0;
    }
}
