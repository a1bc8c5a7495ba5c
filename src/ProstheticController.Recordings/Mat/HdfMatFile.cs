using System.Runtime.InteropServices;
using PureHDF;
using PureHDF.Selections;
using PureHDF.VOL.Native;

namespace ProstheticController.Recordings.Mat;

/// <summary>A MAT file of version 7.3, which is HDF5. A variable is unpacked, to a scratch file, only if it is wanted.</summary>
internal sealed class HdfMatFile : IMatFile
{
    private const int BlockBytes = 1 << 20;

    private readonly string _path;
    private readonly FileStream _stream;
    private readonly NativeFile _file;
    private readonly Dictionary<string, IH5Object> _variables;
    private readonly Dictionary<string, MatArray> _read = [];
    private readonly List<Stream> _unpacked = [];
    private int _parts;

    /// <exception cref="InputException">It is damaged.</exception>
    public HdfMatFile(InputFile file)
    {
        (_path, _stream) = (file.Name, file.Open());
        _file = Guarded(() => H5File.Open(_stream, leaveOpen: true));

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
        _unpacked.ForEach(stream => stream.Dispose());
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
            throw error as InputException
                ?? new InputException(
                    $"{_path}: is a MAT v7.3 file that is damaged or cannot be read here; in MATLAB, load it and run save('copy.mat', '-v7'), and give that copy",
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
        if (count * data.Type.Size > MatFile.MostCompression * (double)_stream.Length)
        {
            throw new InvalidDataException();
        }

        if (data.Type.Class == H5DataTypeClass.Reference && count <= Limits.Columns)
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

        bool isText = data.AttributeExists("MATLAB_class") && data.Attribute("MATLAB_class").Read<string>() == "char";
        return count > 0 && CodeOf(data.Type) is > 0 and int code
            ? array with
            {
                Numbers = new(Unpack(data, (long)count), 0, (long)count, code, IsBigEndian: false, isText),
            }
            : array;
    }

    /// <summary>In blocks along the longest side, so that each compressed chunk is opened about once.</summary>
    private Stream Unpack(NativeDataset data, long count)
    {
        _unpacked.Add(count * data.Type.Size <= 1 << 16 ? new MemoryStream() : Disk.CreateScratch());
        ulong[] sizes = data.Space.Dimensions;
        int along = Array.IndexOf(sizes, sizes.Max());
        (long length, long outer) = (
            (long)sizes[along],
            (long)sizes[..along].Aggregate(1UL, (product, size) => product * size)
        );
        long inner = count / length / outer * data.Type.Size;
        Limits.Require(outer * inner, Limits.RecordBytes, _path, "bytes for one instant");
        long step = Math.Clamp(BlockBytes / (outer * inner), 1, length);
        byte[] buffer = new byte[step * outer * inner];
        for (long start = 0; start < length; start += step)
        {
            (ulong[] starts, ulong[] block) = (new ulong[sizes.Length], [.. sizes]);
            (starts[along], block[along]) = ((ulong)start, (ulong)Math.Min(step, length - start));
            int runBytes = (int)((long)block[along] * inner);
            data.Read(buffer.AsSpan(0, (int)outer * runBytes), new HyperslabSelection(sizes.Length, starts, block));
            for (int run = 0; run < outer; run++)
            {
                _unpacked[^1].Position = ((run * length) + start) * inner;
                _unpacked[^1].Write(buffer, run * runBytes, runBytes);
            }
        }

        return _unpacked[^1];
    }
}
