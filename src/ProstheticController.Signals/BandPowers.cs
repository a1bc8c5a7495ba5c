using System.Numerics;
using System.Runtime.InteropServices;

namespace ProstheticController.Signals;

/// <summary>A channel's energy in adjoining bands: the squares of those terms of its orthonormal DCT-II that fall in each.</summary>
internal sealed class BandPowers
{
    /// <summary>Vectors of terms that are summed side by side, so that no addition waits for the one before.</summary>
    private const int Abreast = 4;

    private readonly int _length;

    /// <summary>For each block of terms, and then for each sample, their cosines.</summary>
    private readonly Vector<float>[] _cosines;
    private readonly Vector<float>[] _terms;
    private readonly int[] _counts;

    public BandPowers(double[] edgesHz, int length, double rateHz)
    {
        int[][] bands =
        [
            .. edgesHz.Zip(edgesHz[1..], (fromHz, toHz) =>
                Enumerable
                    .Range(1, length - 1)
                    .Where(term => term * rateHz / (2 * length) is var hz && hz >= fromHz && hz < toHz)
                    .ToArray()
            ),
        ];
        int blockSize = Abreast * Vector<float>.Count;
        int[][] blocks = [.. bands.SelectMany(band => band).Chunk(blockSize)];
        float[] cosines =
        [
            .. from block in blocks
            from at in Enumerable.Range(0, length)
            from place in Enumerable.Range(0, blockSize)
            select place < block.Length
                ? (float)(Math.Sqrt(2.0 / length) * Math.Cos(Math.PI * block[place] * (at + 0.5) / length))
                : 0,
        ];
        _cosines = MemoryMarshal.Cast<float, Vector<float>>(cosines).ToArray();
        _terms = new Vector<float>[Abreast * blocks.Length];
        (_length, _counts) = (length, [.. bands.Select(band => band.Length)]);
    }

    public void Measure(ReadOnlySpan<float> samples, Span<double> powers)
    {
        for (int first = 0; first < _terms.Length; first += Abreast)
        {
            ReadOnlySpan<Vector<float>> cosines = _cosines.AsSpan(first * _length, Abreast * _length);
            (Vector<float> a, Vector<float> b, Vector<float> c, Vector<float> d) = (default, default, default, default);
            foreach (float sample in samples)
            {
                (d, c, b, a) = (
                    d + (sample * cosines[3]),
                    c + (sample * cosines[2]),
                    b + (sample * cosines[1]),
                    a + (sample * cosines[0])
                );
                cosines = cosines[Abreast..];
            }

            (_terms[first], _terms[first + 1], _terms[first + 2], _terms[first + 3]) = (a, b, c, d);
        }

        ReadOnlySpan<float> terms = MemoryMarshal.Cast<Vector<float>, float>(_terms);
        for (int band = 0; band < _counts.Length; terms = terms[_counts[band++]..])
        {
            double power = 0;
            foreach (double term in terms[.._counts[band]])
            {
                power += term * term;
            }

            powers[band] = power;
        }
    }
}
