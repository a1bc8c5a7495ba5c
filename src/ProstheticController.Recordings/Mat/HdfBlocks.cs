using PureHDF;
using PureHDF.Selections;
using PureHDF.VOL.Native;

namespace ProstheticController.Recordings.Mat;

/// <summary>Copies an HDF5 dataset in blocks of whole chunks, so that each chunk is unpacked once and few are in memory.</summary>
internal static class HdfBlocks
{
    private const int BlockBytes = 1 << 20;

    /// <summary>A block is written in runs, with a seek before each. To make them this long, it may be as large as any chunk.</summary>
    private const int LeastRunBytes = 4096;

    /// <param name="data">Has at least one value, and chunks within the limit.</param>
    public static void Copy(NativeDataset data, Stream into, CancellationToken cancel)
    {
        (ulong[] sizes, int valueBytes) = (data.Space.Dimensions, data.Type.Size);
        ulong[] block = BlockOf(data);
        byte[] buffer = new byte[Product(block) * valueBytes];
        foreach (ulong[] start in Grid(sizes, block))
        {
            cancel.ThrowIfCancellationRequested();
            ulong[] shape = [.. block.Select((side, axis) => Math.Min(side, sizes[axis] - start[axis]))];
            data.Read(
                buffer.AsSpan(0, (int)Product(shape) * valueBytes),
                new HyperslabSelection(sizes.Length, start, shape)
            );

            // Values lie together as far out as the last axis that the block does not span.
            int cut = Enumerable.Range(0, sizes.Length).LastOrDefault(axis => shape[axis] < sizes[axis]);
            ulong[] run = [.. shape.Select((side, axis) => axis < cut ? 1 : side)];
            int runBytes = (int)Product(run) * valueBytes;
            foreach ((int number, ulong[] within) in Grid(shape, run).Index())
            {
                ulong first = Enumerable
                    .Range(0, sizes.Length)
                    .Aggregate(0UL, (index, axis) => (index * sizes[axis]) + start[axis] + within[axis]);
                into.Position = (long)first * valueBytes;
                into.Write(buffer, number * runBytes, runBytes);
            }
        }
    }

    /// <summary>Begins as one chunk, and grows by whole ones, from the axis that runs fastest.</summary>
    private static ulong[] BlockOf(NativeDataset data)
    {
        ulong[] sizes = data.Space.Dimensions;
        ulong[] block =
            data.Layout.Class == H5DataLayoutClass.Chunked
                ? [.. sizes.Select((size, axis) => Math.Min(size, data.Layout.Chunks[axis]))]
                : [.. sizes.Select(_ => 1UL)];
        for (int axis = sizes.Length - 1; axis >= 0; axis--)
        {
            bool isShort = Product(sizes[axis..]) * data.Type.Size < LeastRunBytes;
            long times = (isShort ? Limits.ChunkBytes : BlockBytes) / (Product(block) * data.Type.Size);
            block[axis] = Math.Min(sizes[axis], block[axis] * (ulong)Math.Max(1, times));
        }

        return block;
    }

    /// <summary>The corner of each tile, in the order in which values are stored.</summary>
    private static IEnumerable<ulong[]> Grid(ulong[] sizes, ulong[] tile) =>
        sizes is []
            ?
            [
                [],
            ]
            : from step in Enumerable.Range(0, (int)((sizes[0] + tile[0] - 1) / tile[0]))
            from inner in Grid(sizes[1..], tile[1..])
            select (ulong[])[(ulong)step * tile[0], .. inner];

    private static long Product(ulong[] sides) => sides.Aggregate(1L, (product, side) => product * (long)side);
}
