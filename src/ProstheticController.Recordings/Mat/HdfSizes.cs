namespace ProstheticController.Recordings.Mat;

/// <summary>
/// Goes through an HDF5 file before the library does, which allocates whatever size a structure claims. It knows the
/// structures that MATLAB writes, those of superblocks 0 and 1. Any other damage is left for the library to find.
/// </summary>
internal sealed class HdfSizes
{
    // The kinds of message in an object's header.
    private const int OldFillValue = 4;
    private const int FillValue = 5;
    private const int Layout = 8;
    private const int Attribute = 12;
    private const int Continuation = 16;
    private const int SymbolTable = 17;

    private const int SharedFlag = 2;
    private const int ChunkedLayout = 2;
    private const int SymbolBytes = 40;
    private const int FirstUserBlockBytes = 512;

    /// <summary>A filter may make a chunk somewhat larger than it was.</summary>
    private const int ChunkOverheadBytes = 4096;

    private readonly Stream _file;
    private readonly long _length;
    private readonly long _origin;
    private readonly HashSet<long> _seen = [];
    private readonly Stack<Action> _waiting = [];

    private HdfSizes(Stream file, long origin) => (_file, _length, _origin) = (file, file.Length, origin);

    /// <exception cref="InvalidDataException">A structure claims more bytes than it can have.</exception>
    public static void Check(Stream file)
    {
        for (long origin = 0; origin < file.Length; origin = Math.Max(FirstUserBlockBytes, 2 * origin))
        {
            var sizes = new HdfSizes(file, origin);
            if (sizes.Bytes(0, 16) is [0x89, (byte)'H', (byte)'D', (byte)'F', ..] start)
            {
                // Addresses and lengths have 8 bytes.
                if (start is [.., 0 or 1, _, _, _, _, 8, 8, _])
                {
                    sizes.Walk(root: sizes.Number(64 + (4 * start[8]), 8));
                }

                break;
            }
        }

        file.Position = 0;
    }

    private static void Require(double bytes, double room)
    {
        if (bytes > room)
        {
            throw new InvalidDataException();
        }
    }

    private static long Padded(long bytes) => (bytes + 7) & ~7;

    private void Walk(long root)
    {
        Visit(root, Header);
        while (_waiting.TryPop(out Action? next))
        {
            next();
        }
    }

    /// <summary>Once only, since a damaged file can lead in a circle.</summary>
    private void Visit(long address, Action<long> check)
    {
        if (address > 0 && address < _length && _seen.Add(address))
        {
            _waiting.Push(() => check(address));
        }
    }

    private void Header(long at)
    {
        if (Number(at, 1) == 1)
        {
            Messages(at + 16, Number(at + 8, 4));
        }
    }

    private void Messages(long at, long bytes)
    {
        Require(bytes, _length);
        for (long end = at + bytes; at + 8 <= end; at += 8 + Number(at + 2, 2))
        {
            if ((Number(at + 4, 1) & SharedFlag) == 0)
            {
                Message(Number(at, 2), at + 8, Number(at + 2, 2));
            }
        }
    }

    private void Message(long kind, long at, long bytes)
    {
        switch (kind, Number(at, 1))
        {
            case (OldFillValue, _):
                Require(Number(at, 4), bytes);
                break;
            case (FillValue, 1 or 2) when Number(at + 3, 1) != 0:
                Require(Number(at + 4, 4), bytes);
                break;
            case (FillValue, 3) when (Number(at + 1, 1) & 0x20) != 0:
                Require(Number(at + 2, 4), bytes);
                break;
            case (Attribute, 1):
                long type = at + 8 + Padded(Number(at + 2, 2));
                Require(Number(type + 4, 4) * ValuesIn(type + Padded(Number(at + 4, 2))), bytes);
                break;
            case (Layout, 3) when Number(at + 1, 1) == ChunkedLayout:
                long sides = Number(at + 2, 1);
                double chunkBytes = Product(at + 11, sides, 4);
                Visit(Number(at + 3, 8), node => ChunkNode(node, sides, chunkBytes));
                break;
            case (Continuation, _):
                Visit(Number(at, 8), more => Messages(more, Number(at + 8, 8)));
                break;
            case (SymbolTable, _):
                Visit(Number(at, 8), GroupNode);
                Visit(Number(at + 8, 8), Names);
                break;
        }
    }

    private double ValuesIn(long space) => Product(space + (Number(space, 1) == 1 ? 8 : 4), Number(space + 1, 1), 8);

    private void Names(long at) =>
        Require(Begins(at, "HEAP"u8) ? Number(at + 8, 8) : 0, Math.Min(_length, Limits.ChunkBytes));

    /// <summary>A node of a group's tree, or one of its leaves.</summary>
    private void GroupNode(long at)
    {
        (bool isLeaf, bool isBranch) = (Begins(at, "SNOD"u8), Begins(at, "TREE"u8));
        for (long entry = 0, entries = isLeaf || isBranch ? Number(at + 6, 2) : 0; entry < entries; entry++)
        {
            if (isBranch)
            {
                Visit(Number(at + 32 + (16 * entry), 8), GroupNode);
            }
            else
            {
                Visit(Number(at + 16 + (SymbolBytes * entry), 8), Header);
            }
        }
    }

    /// <summary>Each entry has a chunk's stored size, its filters and its place in the array, and then an address.</summary>
    private void ChunkNode(long at, long sides, double chunkBytes)
    {
        (long keyBytes, bool isLeaf) = (8 + (8 * sides), Number(at + 5, 1) == 0);
        for (long entry = 0, entries = Begins(at, "TREE"u8) ? Number(at + 6, 2) : 0; entry < entries; entry++)
        {
            long key = at + 24 + ((keyBytes + 8) * entry);
            if (isLeaf)
            {
                Require(Number(key, 4), Math.Min(_length, (2 * chunkBytes) + ChunkOverheadBytes));
            }
            else
            {
                Visit(Number(key + keyBytes, 8), node => ChunkNode(node, sides, chunkBytes));
            }
        }
    }

    private double Product(long at, long count, int bytes) =>
        Enumerable.Range(0, (int)count).Aggregate(1.0, (product, each) => product * Number(at + (each * bytes), bytes));

    private bool Begins(long at, ReadOnlySpan<byte> signature) => signature.SequenceEqual(Bytes(at, signature.Length));

    /// <summary>Little-endian and unsigned.</summary>
    private long Number(long at, int bytes) =>
        long.CreateSaturating(
            Enumerable.Reverse(Bytes(at, bytes)).Aggregate(0UL, (number, next) => (number << 8) | next)
        );

    /// <summary>Zeros stand for what lies beyond the end.</summary>
    private byte[] Bytes(long at, int count)
    {
        byte[] bytes = new byte[count];
        _file.Position = Math.Min(_origin + at, _length);
        _file.ReadAtLeast(bytes, count, throwOnEndOfStream: false);
        return bytes;
    }
}
