using System.Buffers.Binary;
using System.Runtime.InteropServices;

namespace ProstheticController.Recordings.Mat;

/// <summary>A MATLAB value. Numbers stay on the disk until they are asked for.</summary>
internal sealed record MatArray(string Name, int[] Shape)
{
    public IReadOnlyList<MatArray> Cells { get; init; } = [];

    /// <summary>A structure's fields, each under its name.</summary>
    public IReadOnlyList<MatArray> Fields { get; init; } = [];

    /// <summary>Those of a matrix, or the characters of a text.</summary>
    public MatNumbers? Numbers { get; init; }

    /// <summary>Its numbers lie a row after another, as NumPy's usually do.</summary>
    public bool IsRowMajor { get; init; }

    /// <summary>If there are any, its numbers stand for these, from 0.</summary>
    public IReadOnlyList<string> Words { get; init; } = [];

    public int Rows => Shape[0];

    public MatArray? this[string field] => Fields.FirstOrDefault(each => each.Name == field);

    /// <summary>Null unless it is one finite number.</summary>
    public double? Scalar =>
        Numbers is { Count: 1 } && Numbers.Read(0, 1) is [double value] && double.IsFinite(value) ? value : null;

    /// <summary>It has two sides, and real numbers in it.</summary>
    public bool IsMatrix => this is { Numbers: { Count: > 0, IsText: false }, Shape.Length: 2 };

    /// <summary>The texts in its cells, or the rows of a matrix of characters.</summary>
    public string[] Texts =>
        Numbers is { IsText: true, Count: > 0 and <= 1 << 20 }
        && Rows is > 0 and <= Limits.Columns
        && Numbers.ReadText() is var text
            ?
            [
                .. Enumerable
                    .Range(0, Rows)
                    .Select(row =>
                        string.Concat(Enumerable.Range(0, text.Length / Rows).Select(at => text[(at * Rows) + row]))
                            .Trim(' ', '\0')
                    ),
            ]
            : [.. Cells.Select(cell => cell.Text ?? "")];

    /// <summary>Null unless it is a short text.</summary>
    public string? Text =>
        Numbers is { IsText: true, Count: <= 1024 } ? Numbers.ReadText()
        : Cells is [var only] ? only.Text
        : null;
}

/// <summary>Where an array's numbers lie, a column after another.</summary>
/// <param name="Type">MAT's code for how each is stored, which may be narrower than the array's class.</param>
internal sealed record MatNumbers(Stream Data, long Offset, long Count, int Type, bool IsBigEndian, bool IsText)
{
    /// <summary>A code of our own, for a type that only NumPy has.</summary>
    public const int HalfFloat = -1;

    private const int Utf8 = 16;

    /// <summary>0 for a code that is no number.</summary>
    public static int BytesOf(int type) =>
        type switch
        {
            1 or 2 or Utf8 => 1,
            3 or 4 or 17 or HalfFloat => 2,
            5 or 6 or 7 or 18 => 4,
            9 or 12 or 13 => 8,
            _ => 0,
        };

    public double[] Read(long first, int count)
    {
        double[] values = new double[count];
        Read(first, values);
        return values;
    }

    public void Read(long first, Span<double> values)
    {
        int size = BytesOf(Type);

        // The stored bytes share the end of the values' own memory, and are used up before they are overwritten.
        Span<byte> bytes = MemoryMarshal.AsBytes(values)[^(size * values.Length)..];
        Data.Position = Offset + (first * size);
        Data.ReadExactly(bytes);
        for (int at = 0; at < values.Length; at++)
        {
            Span<byte> one = bytes.Slice(at * size, size);
            if (IsBigEndian)
            {
                one.Reverse();
            }

            values[at] = Type switch
            {
                1 => (sbyte)one[0],
                2 or Utf8 => one[0],
                3 => BinaryPrimitives.ReadInt16LittleEndian(one),
                4 or 17 => BinaryPrimitives.ReadUInt16LittleEndian(one),
                5 => BinaryPrimitives.ReadInt32LittleEndian(one),
                6 or 18 => BinaryPrimitives.ReadUInt32LittleEndian(one),
                HalfFloat => (double)BinaryPrimitives.ReadHalfLittleEndian(one),
                7 => BinaryPrimitives.ReadSingleLittleEndian(one),
                9 => BinaryPrimitives.ReadDoubleLittleEndian(one),
                12 => BinaryPrimitives.ReadInt64LittleEndian(one),
                _ => (double)BinaryPrimitives.ReadUInt64LittleEndian(one),
            };
        }
    }

    public string ReadText() =>
        Type == Utf8
            ? System.Text.Encoding.UTF8.GetString([.. Read(0, (int)Count).Select(code => (byte)code)])
            : string.Concat(Read(0, (int)Count).Select(code => (char)code));
}
