using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using PureHDF;
using PureHDF.VOL.Native;

namespace ProstheticController.Recordings.Mat;

/// <summary>A MAT file of version 7.3, which is HDF5. A variable is unpacked, to a scratch file, only if it is wanted.</summary>
internal sealed class HdfMatFile : IMatFile
{
    private const string SaveAgain = "in MATLAB, load it and run save('copy.mat', '-v7'), and give that copy";

    private readonly string _path;
    private readonly CancellationToken _cancel;
    private readonly Stream _stream;
    private readonly NativeFile _file;
    private readonly Dictionary<string, IH5Object> _variables;
    private readonly Dictionary<string, MatArray> _read = [];
    private readonly UnpackedVariables _unpacked;
    private int _parts;

    static HdfMatFile() => HdfFilters.Register();

    /// <exception cref="InputException">It is damaged.</exception>
    public HdfMatFile(InputFile file)
    {
        (_path, _cancel, _unpacked) = (file.Name, file.Cancel, new(file));

        // The library follows a tree that leads in a circle until the stack is used up.
        _stream = new WatchedStream(file.Open(), _ => RuntimeHelpers.EnsureSufficientExecutionStack());
        _file = Guarded(() =>
        {
            HdfSizes.Check(_stream);
            return H5File.Open(_stream, leaveOpen: true);
        });

        // MATLAB keeps the contents of cells and objects under names that begin with #.
        _variables = Guarded(() =>
            _file
                .Children()
                .Where(child => !child.Name.StartsWith('#'))
                .Take(Limits.MatParts)
                .ToDictionary(child => child.Name)
        );
    }

    public IEnumerable<string> Names => _variables.Keys;

    public MatArray? Read(string name) =>
        _variables.TryGetValue(name, out IH5Object? variable) && !_read.ContainsKey(name)
            ? _read[name] = Guarded(() => Parse(variable, depth: 0))
            : _read.GetValueOrDefault(name);

    public void Dispose()
    {
        _unpacked.Dispose();
        _file?.Dispose();
        _stream.Dispose();
    }

    /// <summary>MAT's code for such numbers; 0 if there is none.</summary>
    private static int CodeOf(IH5DataType type) =>
        (type.Class, type.Size) switch
        {
            (H5DataTypeClass.FloatingPoint, 4) => 7,
            (H5DataTypeClass.FloatingPoint, 8) => 9,
            (H5DataTypeClass.FixedPoint, 1 or 2 or 4 or 8) => (
                type.Size switch
                {
                    1 => 1,
                    2 => 3,
                    4 => 5,
                    _ => 12,
                }
            ) + (type.FixedPoint.IsSigned ? 0 : 1),
            _ => 0,
        };

    /// <summary>The library throws plain exceptions for a damaged file.</summary>
    private T Guarded<T>(Func<T> read)
    {
        try
        {
            return read();
        }
        catch (Exception error)
        {
            Dispose();
            _cancel.ThrowIfCancellationRequested();
            throw error as InputException
                ?? new InputException(
                    $"{_path}: is a MAT v7.3 file that is damaged or cannot be read here",
                    SaveAgain,
                    error
                );
        }
    }

    private MatArray Parse(IH5Object part, int depth)
    {
        Limits.Require(depth, Limits.Nesting, _path, "levels of nesting");
        Limits.Require(++_parts, Limits.MatParts, _path, "parts");
        if (part is IH5Group group)
        {
            return new(part.Name, [1, 1]) { Fields = [.. group.Children().Select(field => Parse(field, depth + 1))] };
        }

        if (
            part is not NativeDataset { Space.Rank: >= 1 and <= 3 } data
            || data.AttributeExists("MATLAB_empty")
            || data.Layout.Class == H5DataLayoutClass.VirtualStorage
        )
        {
            return new(part.Name, [0, 0]);
        }

        // HDF5's last index runs fastest and MATLAB's first, so the same bytes have the reverse shape.
        var array = new MatArray(
            part.Name,
            [
                .. data.Space.Dimensions.Reverse().Select(size => checked((int)size)),
                .. data.Space.Rank == 1 ? [1] : (int[])[],
            ]
        );
        double count = array.Shape.Aggregate(1.0, (product, size) => product * size);
        if (data.Layout.Class == H5DataLayoutClass.Chunked)
        {
            Limits.RequireBytes(ChunkBytesOf(data), Limits.ChunkBytes, _path, "in one chunk", SaveAgain);
        }

        if (data.Type is { Class: H5DataTypeClass.Reference, Size: sizeof(ulong) } && count <= Limits.Columns)
        {
            byte[] references = new byte[(int)count * data.Type.Size];
            data.Read(references.AsSpan());
            return array with
            {
                Cells =
                [
                    .. MemoryMarshal
                        .Cast<byte, NativeObjectReference1>(references)
                        .ToArray()
                        .Select(cell => Parse(_file.Get(cell), depth + 1)),
                ],
            };
        }

        if (count == 0 || CodeOf(data.Type) is not (> 0 and int code))
        {
            return array;
        }

        Stream numbers = _unpacked.Add(count * data.Type.Size, into =>
            HdfBlocks.Copy(CanBeInFile(data) ? data : throw new InvalidDataException(), into, _cancel)
        );
        return array with { Numbers = new(numbers, 0, (long)count, code, IsBigEndian: false, IsText(data)) };
    }

    /// <summary>The library would make up whatever is missing, however long that took.</summary>
    private bool CanBeInFile(NativeDataset data)
    {
        ulong[] sizes = data.Space.Dimensions;
        if (data.Layout.Class != H5DataLayoutClass.Chunked)
        {
            return sizes.Aggregate((double)data.Type.Size, (bytes, size) => bytes * size) <= _stream.Length;
        }

        double chunks = sizes
            .Zip(data.Layout.Chunks)
            .Aggregate(1.0, (count, axis) => count * Math.Ceiling((double)axis.First / axis.Second));
        return chunks * sizeof(ulong) <= _stream.Length
            && chunks * ChunkBytesOf(data) <= MatFile.MostCompression * (double)_stream.Length;
    }

    private static double ChunkBytesOf(NativeDataset data) =>
        data.Layout.Chunks.Aggregate((double)data.Type.Size, (bytes, side) => bytes * side);

    private static bool IsText(NativeDataset data) =>
        data.AttributeExists("MATLAB_class") && data.Attribute("MATLAB_class").Read<string>() == "char";
}
