using System.Globalization;
using System.Text;
using System.Text.RegularExpressions;
using ProstheticController.Recordings.Mat;

namespace ProstheticController.Recordings.NumPy;

/// <summary>NumPy's format for one array: a Python dictionary that describes it, and then its values. Nothing is unpickled.</summary>
internal static partial class NpyArray
{
    private const int MostHeaderBytes = 1 << 16;
    private const int MostWordBytes = 4096;

    /// <summary>MAT's codes for NumPy's types.</summary>
    private static readonly Dictionary<string, int> Codes = new()
    {
        ["i1"] = 1,
        ["u1"] = 2,
        ["b1"] = 2,
        ["i2"] = 3,
        ["u2"] = 4,
        ["i4"] = 5,
        ["u4"] = 6,
        ["f4"] = 7,
        ["f8"] = 9,
        ["i8"] = 12,
        ["u8"] = 13,
        ["f2"] = MatNumbers.HalfFloat,
    };

    public static bool Begins(ReadOnlySpan<byte> head) => head is [0x93, ..] && head[1..].StartsWith("NUMPY"u8);

    /// <summary>Null if it holds neither real numbers nor words.</summary>
    /// <param name="content">Must stay open, since the numbers are left in it.</param>
    /// <exception cref="InvalidDataException">It is damaged.</exception>
    /// <exception cref="IOException">It ends in its header.</exception>
    public static MatArray? Read(string name, Stream content, UnpackedVariables unpacked, string path)
    {
        string header = Header(content);
        (Match type, Match sides) = (Type().Match(header), Shape().Match(header));
        if (!sides.Success)
        {
            throw new InvalidDataException();
        }

        string kind = type.Groups["kind"].Value;
        int size = type.Success
            ? int.Parse(type.Groups["size"].Value, CultureInfo.InvariantCulture) * (kind == "U" ? 4 : 1)
            : 0;
        bool isText = kind is "U" or "S" && size is > 0 and <= MostWordBytes;
        if (!Codes.TryGetValue($"{kind}{size}", out int code) && !isText)
        {
            return null;
        }

        int[] shape =
        [
            .. sides.Groups["side"].Captures.Select(side => int.Parse(side.Value, CultureInfo.InvariantCulture)),
        ];
        double count = shape.Aggregate(1.0, (product, side) => product * side);
        if (count * size > content.Length - content.Position)
        {
            throw new InvalidDataException();
        }

        // Sides of one change nothing in the order of the values.
        shape = [.. shape.Where(side => side != 1)];
        bool isBigEndian = type.Groups["order"].Value == ">";
        var array = new MatArray(name, [.. shape, .. Enumerable.Repeat(1, Math.Max(0, 2 - shape.Length))])
        {
            IsRowMajor = shape.Length > 1 && !header.Contains("True", StringComparison.Ordinal),
            Numbers = new(content, content.Position, (long)count, code, isBigEndian, IsText: false),
        };
        Encoding encoding = kind == "S" ? Encoding.UTF8 : new UTF32Encoding(isBigEndian, byteOrderMark: false);
        return isText ? Numbered(array, size, encoding, unpacked, path) : array;
    }

    private static string Header(Stream content)
    {
        content.Position = 0;
        using var reader = new BinaryReader(content, Encoding.Latin1, leaveOpen: true);
        byte[] start = reader.ReadBytes(8);
        long length =
            start.Length < 8 || !Begins(start) ? long.MaxValue
            : start[6] == 1 ? reader.ReadUInt16()
            : reader.ReadUInt32();
        return length <= MostHeaderBytes
            ? Encoding.Latin1.GetString(reader.ReadBytes((int)length))
            : throw new InvalidDataException();
    }

    /// <summary>Replaces each word by its number, so that a long column of labels need not be held in memory.</summary>
    private static MatArray Numbered(
        MatArray array,
        int size,
        Encoding encoding,
        UnpackedVariables unpacked,
        string path
    )
    {
        (MatNumbers text, OrderedDictionary<string, int> words, byte[] one) = (array.Numbers!, [], new byte[size]);
        Stream numbers = unpacked.Add(sizeof(int) * (double)text.Count, into =>
        {
            using var writer = new BinaryWriter(into, Encoding.Latin1, leaveOpen: true);
            for (long at = 0; at < text.Count; at++)
            {
                text.Data.ReadExactly(one);
                string word = encoding.GetString(one).TrimEnd('\0');
                words.TryAdd(word, words.Count);
                Limits.Require(words.Count, Limits.Trials, path, "different words");
                writer.Write(words[word]);
            }
        });
        return array with
        {
            Numbers = new(numbers, 0, text.Count, Codes["i4"], IsBigEndian: false, IsText: false),
            Words = [.. words.Keys],
        };
    }

    [GeneratedRegex(@"['""]descr['""] *: *['""](?<order>[<>|=]?)(?<kind>[A-Za-z])(?<size>[0-9]{1,6})['""]")]
    private static partial Regex Type();

    [GeneratedRegex(@"['""]shape['""] *: *\((?> *(?<side>[0-9]{1,9})L? *(,|(?=\)))){0,32} *\)")]
    private static partial Regex Shape();
}
