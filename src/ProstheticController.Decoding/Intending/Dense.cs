using System.Numerics;
using System.Runtime.InteropServices;

namespace ProstheticController.Decoding.Intending;

/// <summary>
/// A layer of a small network. These are too small for ONNX Runtime, whose call alone would cost more than the rest of
/// the step. It allocates nothing once made.
/// </summary>
internal sealed class Dense
{
    /// <summary>Vectors of outputs that are summed side by side, so that no addition waits for the one before.</summary>
    private const int Abreast = 4;

    public Dense(int inputs, int outputs)
    {
        int block = Abreast * Vector<float>.Count;
        (Inputs, Outputs, Width) = (inputs, outputs, (outputs + block - 1) / block * block);
        Weights = new float[(inputs + 1) * Width];
    }

    /// <param name="rows">As <see cref="ToRows"/> gives them.</param>
    public Dense(float[][] rows)
        : this(rows.Length - 1, rows[0].Length)
    {
        foreach ((int input, float[] row) in rows.Index())
        {
            row.CopyTo(Row(input));
        }
    }

    public int Inputs { get; }

    public int Outputs { get; }

    /// <summary>The outputs, and after them zeros up to a whole number of vectors.</summary>
    public int Width { get; }

    /// <summary>Every <see cref="Row"/>, one after another.</summary>
    public float[] Weights { get; }

    /// <summary>What an input adds to the outputs. The row after the last input's has the biases.</summary>
    public Span<float> Row(int input) => Weights.AsSpan(input * Width, Width);

    public float[][] ToRows() => [.. Enumerable.Range(0, Inputs + 1).Select(input => Row(input)[..Outputs].ToArray())];

    /// <param name="outputs">Has room for <see cref="Width"/>.</param>
    /// <param name="start">Stands in for the biases, so that layers can be added up; empty to use them.</param>
    public void Apply(ReadOnlySpan<float> inputs, Span<float> outputs, ReadOnlySpan<float> start = default)
    {
        ReadOnlySpan<Vector<float>> weights = MemoryMarshal.Cast<float, Vector<float>>(Weights);
        ReadOnlySpan<Vector<float>> first = MemoryMarshal.Cast<float, Vector<float>>(
            start.IsEmpty ? Row(Inputs) : start
        );
        Span<Vector<float>> sums = MemoryMarshal.Cast<float, Vector<float>>(outputs[..Width]);
        for (int block = 0; block < sums.Length; block += Abreast)
        {
            (Vector<float> a, Vector<float> b) = (first[block], first[block + 1]);
            (Vector<float> c, Vector<float> d) = (first[block + 2], first[block + 3]);
            int at = block;
            foreach (float input in inputs[..Inputs])
            {
                ReadOnlySpan<Vector<float>> row = weights.Slice(at, Abreast);
                (a, b, c, d) = (a + (input * row[0]), b + (input * row[1]), c + (input * row[2]), d + (input * row[3]));
                at += sums.Length;
            }

            (sums[block], sums[block + 1], sums[block + 2], sums[block + 3]) = (a, b, c, d);
        }
    }

    /// <summary>Applies the layer, and takes what is negative as zero.</summary>
    public void Rectify(ReadOnlySpan<float> inputs, Span<float> outputs)
    {
        Apply(inputs, outputs);
        foreach (ref Vector<float> values in MemoryMarshal.Cast<float, Vector<float>>(outputs[..Width]))
        {
            values = Vector.MaxNative(values, Vector<float>.Zero);
        }
    }

    /// <summary>For a layer that holds another's gradient: adds one example's.</summary>
    /// <param name="errors">The loss's gradient at that layer's outputs.</param>
    public void Accumulate(ReadOnlySpan<float> inputs, ReadOnlySpan<float> errors)
    {
        ReadOnlySpan<Vector<float>> vectors = MemoryMarshal.Cast<float, Vector<float>>(errors[..Width]);
        Span<Vector<float>> weights = MemoryMarshal.Cast<float, Vector<float>>(Weights.AsSpan());
        for (int input = 0, at = 0; input <= Inputs; input++)
        {
            float by = input < Inputs ? inputs[input] : 1;
            foreach (Vector<float> error in vectors)
            {
                weights[at++] += by * error;
            }
        }
    }
}
