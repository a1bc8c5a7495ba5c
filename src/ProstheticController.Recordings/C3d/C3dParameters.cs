using System.Text;
using System.Text.Unicode;

namespace ProstheticController.Recordings.C3d;

/// <summary>A C3D file's parameters, by names such as <c>ANALOG:LABELS</c>. The format allows them 128 kB.</summary>
internal sealed class C3dParameters
{
    public const int BlockBytes = 512;

    private const byte Key = 0x50;
    private const int MostBlocks = byte.MaxValue;
    private const int Text = -1;

    private readonly Dictionary<int, string> _groups = [];
    private readonly Dictionary<(int Group, string Name), (int Type, int Width, ArraySegment<byte> Bytes)> _values = [];

    /// <exception cref="InputException">They are damaged.</exception>
    public C3dParameters(InputFile file)
    {
        // Some programs miscount the blocks, so the chain of records says where they end.
        byte[] bytes = new byte[MostBlocks * BlockBytes];
        bytes = bytes[..file.ReadAt((file.Head()[0] - 1L) * BlockBytes, bytes)];
        Processor =
            bytes is [_, _, _, var code, ..] && Enum.IsDefined((C3dProcessor)code)
                ? (C3dProcessor)code
                : throw Damaged(file);
        for (int at = 4, link; at + 2 <= bytes.Length && bytes[at] != 0 && bytes[at + 1] != 0; at = link)
        {
            (int letters, int group) = (Math.Abs((int)(sbyte)bytes[at]), (sbyte)bytes[at + 1]);
            link = at + 2 + letters;
            if (link + 2 > bytes.Length)
            {
                throw Damaged(file);
            }

            string name = Encoding.Latin1.GetString(bytes, at + 2, letters).ToUpperInvariant();
            if (group < 0)
            {
                _groups[-group] = name;
            }
            else
            {
                _values[(group, name)] = ValueIn(new ArraySegment<byte>(bytes)[(link + 2)..]) ?? throw Damaged(file);
            }

            link += (ushort)Processor.Integer(bytes.AsSpan(link)) is > 0 and var onward ? onward : bytes.Length;
        }
    }

    public C3dProcessor Processor { get; }

    /// <summary>Text can have a P second too, but no zero bytes; and a ZIP file has its P first.</summary>
    public static bool Begins(ReadOnlySpan<byte> head) =>
        head is [>= 2, Key, ..] && head.Length >= 24 && head.Contains((byte)0);

    public static InputException Damaged(InputFile file) =>
        new($"{file.Name}: is a C3D file whose header is damaged", "copy or export it again");

    /// <summary>Empty if there are none. A list of over 255 goes on in <c>NAME2</c>, and so on.</summary>
    public double[] Numbers(string name) =>
        [
            .. from part in Parts(name)
            where part.Type != Text
            from one in part.Bytes.Chunk(part.Type)
            select part.Type switch
            {
                1 => one[0],
                2 => Processor.Integer(one),
                _ => (double)Processor.Real(one),
            },
        ];

    /// <summary>Sixteen bits are taken without a sign. Null if it is not there.</summary>
    public long? Count(string name, int at = 0) =>
        Numbers(name).Skip(at).ToArray() is [>= short.MinValue and <= int.MaxValue and var number, ..]
            ? (long)(number < 0 ? number + (1 << 16) : number)
            : null;

    /// <inheritdoc cref="Numbers"/>
    public string[] Texts(string name) =>
        [
            .. from part in Parts(name)
            where part.Type == Text && part.Width > 0
            from one in part.Bytes.Chunk(part.Width)
            select (Utf8.IsValid(one) ? Encoding.UTF8 : Encoding.Latin1).GetString(one).Trim(' ', '\0'),
        ];

    private static (int Type, int Width, ArraySegment<byte> Bytes)? ValueIn(ArraySegment<byte> record)
    {
        if (record is not [1 or 2 or 4 or byte.MaxValue, var sides, ..] || record.Count < 2 + sides)
        {
            return null;
        }

        int type = (sbyte)record[0];
        double size = record.Slice(2, sides).Aggregate((double)Math.Abs(type), (product, side) => product * side);
        return size <= record.Count - 2 - sides
            ? (type, sides == 0 ? 1 : record[2], record.Slice(2 + sides, (int)size))
            : null;
    }

    private IEnumerable<(int Type, int Width, ArraySegment<byte> Bytes)> Parts(string name)
    {
        string[] words = name.Split(':');
        int group = _groups.FirstOrDefault(each => each.Value == words[0]).Key;
        for (
            int part = 1;
            _values.TryGetValue((group, part == 1 ? words[1] : $"{words[1]}{part}"), out var value);
            part++
        )
        {
            yield return value;
        }
    }
}
