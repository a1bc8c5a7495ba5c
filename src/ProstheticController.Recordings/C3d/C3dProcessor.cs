using System.Buffers.Binary;

namespace ProstheticController.Recordings.C3d;

/// <summary>The kind of computer whose numbers a C3D file has.</summary>
internal enum C3dProcessor
{
    Intel = 84,
    Dec = 85,
    Mips = 86,
}

internal static class C3dNumbers
{
    public static short Integer(this C3dProcessor processor, ReadOnlySpan<byte> bytes) =>
        processor == C3dProcessor.Mips
            ? BinaryPrimitives.ReadInt16BigEndian(bytes)
            : BinaryPrimitives.ReadInt16LittleEndian(bytes);

    /// <summary>DEC's floats have their halves swapped, and an exponent that is greater by two.</summary>
    public static float Real(this C3dProcessor processor, ReadOnlySpan<byte> bytes) =>
        processor switch
        {
            C3dProcessor.Mips => BinaryPrimitives.ReadSingleBigEndian(bytes),
            C3dProcessor.Dec => BinaryPrimitives.ReadSingleLittleEndian([bytes[2], bytes[3], bytes[0], bytes[1]]) / 4,
            _ => BinaryPrimitives.ReadSingleLittleEndian(bytes),
        };
}
