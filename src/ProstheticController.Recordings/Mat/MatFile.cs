using System.Buffers.Binary;
using System.IO.Compression;
using System.Text;

namespace ProstheticController.Recordings.Mat;

/// <summary>A MAT file of versions 5 to 7. A compressed variable is unpacked, to a scratch file, only if it is wanted.</summary>
internal sealed class MatFile : IMatFile
{
    private const int HeaderBytes = 128;
    private const int TagBytes = 8;

    // The types of element, and the classes of array, that matter here.
    private const int Matrix = 14;
    private const int Compressed = 15;
    private const int CellClass = 1;
    private const int StructClass = 2;
    private const int CharClass = 4;
    private const int FirstNumericClass = 6;
    private const int LastNumericClass = 15;
    private const int ComplexFlag = 0x800;

    /// <summary>Enough for a variable's flags, shape and name.</summary>
    private const int PreambleBytes = 512;

    /// <summary>The most by which zlib can shrink anything.</summary>
    public const int MostCompression = 1032;

    private readonly string _path;
    private readonly bool _isBigEndian;
    private readonly Stream _file;
    private readonly UnpackedVariables _unpacked;
    private readonly Dictionary<string, Element> _variables = [];
    private readonly Dictionary<string, MatArray> _read = [];
    private int _parts;

    /// <exception cref="InputException">It is damaged, or of another version.</exception>
    public MatFile(InputFile file)
    {
        (_path, byte[] head) = (file.Name, file.Head());
        _isBigEndian = head.Length >= HeaderBytes && head[126] == 'M';
        if (head.Length < HeaderBytes || head[_isBigEndian ? 124 : 125] != 1)
        {
            throw Damaged();
        }

        (_file, _unpacked) = (file.Open(), new(file));
        Guarded(() =>
        {
            foreach (
                Element variable in Elements(_file, HeaderBytes, _file.Length)
                    .Where(each => each.Type is Matrix or Compressed)
            )
            {
                _variables[NameOf(variable)] = variable;
            }

            return this;
        });
    }

    public IEnumerable<string> Names => _variables.Keys;

    public static bool Begins(ReadOnlySpan<byte> head) =>
        head.StartsWith("MATLAB "u8) && head.IndexOf("MAT-file"u8) is > 0 and < 16;

    public MatArray? Read(string name) =>
        _variables.TryGetValue(name, out Element variable) && !_read.ContainsKey(name)
            ? _read[name] = Guarded(() => Parse(Unpacked(variable), depth: 0))
            : _read.GetValueOrDefault(name);

    public void Dispose()
    {
        _unpacked.Dispose();
        _file.Dispose();
    }

    private InputException Damaged(Exception? cause = null) =>
        new(
            $"{_path}: is a damaged MAT file, cut short or with sizes that do not fit together",
            "copy or save it again",
            cause
        );

    private T Guarded<T>(Func<T> read)
    {
        try
        {
            return read();
        }
        catch (Exception error)
            when (error is InvalidDataException or EndOfStreamException or InputException
                || error.GetType().Name == "ZLibException"
            )
        {
            Dispose();
            throw error as InputException ?? Damaged(error);
        }
    }

    private uint Word(ReadOnlySpan<byte> bytes) =>
        _isBigEndian ? BinaryPrimitives.ReadUInt32BigEndian(bytes) : BinaryPrimitives.ReadUInt32LittleEndian(bytes);

    /// <summary>Each has a tag of type and size. One of up to four bytes lies inside its tag.</summary>
    private IEnumerable<Element> Elements(Stream data, long from, long to)
    {
        byte[] tag = new byte[TagBytes];
        while (from < to)
        {
            Limits.Require(++_parts, Limits.MatParts, _path, "parts");
            data.Position = from;
            data.ReadExactly(tag);
            bool isSmall = Word(tag) > ushort.MaxValue;
            Element element = isSmall
                ? new(data, (ushort)Word(tag), from + 4, Word(tag) >> 16)
                : new(data, (int)Word(tag), from + TagBytes, Word(tag.AsSpan(4)));
            yield return element.End <= (isSmall ? from + TagBytes : to) ? element : throw new InvalidDataException();
            from +=
                TagBytes
                + (
                    isSmall ? 0
                    : element.Type == Compressed ? element.Bytes
                    : (element.Bytes + 7) & ~7
                );
        }
    }

    private string NameOf(Element variable)
    {
        if (variable.Type == Compressed)
        {
            using Stream packed = Unpacking(variable);
            byte[] start = new byte[PreambleBytes];
            variable = new(
                new MemoryStream(start),
                Matrix,
                TagBytes,
                packed.ReadAtLeast(start, start.Length, throwOnEndOfStream: false) - TagBytes
            );
        }

        // An object has no shape before its name, and is of no use here.
        return Elements(variable.Data, variable.Start, variable.End).Take(2).ToArray() is [_, { Type: 5 }]
            ? Text(Elements(variable.Data, variable.Start, variable.End).ElementAtOrDefault(2))
            : "";
    }

    private static ZLibStream Unpacking(Element variable)
    {
        variable.Data.Position = variable.Start;
        return new ZLibStream(variable.Data, CompressionMode.Decompress, leaveOpen: true);
    }

    private Element Unpacked(Element variable)
    {
        if (variable.Type == Matrix)
        {
            return variable;
        }

        using Stream packed = Unpacking(variable);
        byte[] buffer = new byte[1 << 16];
        packed.ReadExactly(buffer, 0, TagBytes);
        long bytes = Word(buffer.AsSpan(4));
        if (Word(buffer) != Matrix || bytes > MostCompression * variable.Bytes)
        {
            throw new InvalidDataException();
        }

        Stream content = _unpacked.Add(bytes, into =>
        {
            for (long left = bytes; left > 0; left -= buffer.Length)
            {
                Span<byte> part = buffer.AsSpan(0, (int)Math.Min(left, buffer.Length));
                packed.ReadExactly(part);
                into.Write(part);
            }
        });

        // Reading on to the end has zlib check its sum.
        return packed.ReadByte() < 0 ? new(content, Matrix, 0, bytes) : throw new InvalidDataException();
    }

    private MatArray Parse(Element matrix, int depth)
    {
        Limits.Require(depth, Limits.Nesting, _path, "levels of nesting");
        if (matrix.Type != Matrix)
        {
            throw new InvalidDataException();
        }

        if (
            Elements(matrix.Data, matrix.Start, matrix.End).ToArray()
            is not [{ Bytes: 8 } flags, { Type: 5, Bytes: >= 8 and <= 128 } sizes, Element name, .. Element[] content]
        )
        {
            return new("", [0, 0]);
        }

        uint bits = Word(Bytes(flags));
        int[] shape =
        [
            .. Bytes(sizes)
                .Chunk(4)
                .Select(size =>
                    size.Length == 4 && Word(size) <= int.MaxValue ? (int)Word(size) : throw new InvalidDataException()
                ),
        ];
        double count = shape.Aggregate(1.0, (product, size) => product * size);
        var array = new MatArray(Text(name), shape);
        return (kind: bits & 0xFF, content) switch
        {
            (CellClass, _) => array with { Cells = [.. content.Select(cell => Parse(cell, depth + 1))] },
            (StructClass, [{ Bytes: 4 } length, Element names, .. Element[] values])
                when Word(Bytes(length)) is > 0 and <= 256 and uint each => array with
            {
                Fields =
                [
                    .. Bytes(names)
                        .Chunk((int)each)
                        .Zip(values, (field, value) =>
                            Parse(value, depth + 1) with
                            {
                                Name = Encoding.Latin1.GetString(field).TrimEnd('\0'),
                            }
                        ),
                ],
            },
            (CharClass or (>= FirstNumericClass and <= LastNumericClass), [Element data, ..])
            and var (kind, _) when (bits & ComplexFlag) == 0 => MatNumbers.BytesOf(data.Type) is > 0 and int size
            && (kind == CharClass || data.Bytes == count * size)
                ? array with
                {
                    Numbers = new(data.Data, data.Start, data.Bytes / size, data.Type, _isBigEndian, kind == CharClass),
                }
                : throw new InvalidDataException(),
            _ => array,
        };
    }

    private static string Text(Element element) => Encoding.Latin1.GetString(Bytes(element));

    private static byte[] Bytes(Element element)
    {
        byte[] bytes = new byte[
            element is { Data: not null, Bytes: <= 1 << 20 } ? element.Bytes : throw new InvalidDataException()
        ];
        element.Data.Position = element.Start;
        element.Data.ReadExactly(bytes);
        return bytes;
    }

    private readonly record struct Element(Stream Data, int Type, long Start, long Bytes)
    {
        public long End => Start + Bytes;
    }
}
