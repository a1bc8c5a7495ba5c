using ProstheticController.Signals;

namespace ProstheticController.Clinic.Inspecting;

/// <summary>The least and most of a signal in up to a thousand equal stretches, however long it turns out to be.</summary>
public sealed class Outline
{
    private const int MostStretches = 1000;

    private readonly List<(float Least, float Most)> _stretches = [];
    private long _frames;

    /// <summary>Least is above most where every sample was lost.</summary>
    public IReadOnlyList<(float Least, float Most)> Stretches => _stretches;

    public long StretchFrames { get; private set; } = 1;

    internal void Add(float sample)
    {
        if (_frames == MostStretches * StretchFrames)
        {
            (float, float)[] joined =
            [
                .. _stretches
                    .Chunk(2)
                    .Select(pair => (Math.Min(pair[0].Least, pair[1].Least), Math.Max(pair[0].Most, pair[1].Most))),
            ];
            _stretches.Clear();
            _stretches.AddRange(joined);
            StretchFrames *= 2;
        }

        if (_frames++ % StretchFrames == 0)
        {
            _stretches.Add((float.PositiveInfinity, float.NegativeInfinity));
        }

        if (!FrontEnd.IsLost(sample))
        {
            _stretches[^1] = (Math.Min(_stretches[^1].Least, sample), Math.Max(_stretches[^1].Most, sample));
        }
    }
}
