namespace ProstheticController.Decoding.Intending;

/// <summary>
/// What speaks for each motion in one step. Every figure is relative to the calibration, so they mean the same for any
/// sensor and any set of motions. The intent network is trained on them: if they change, train it again. It allocates
/// nothing once made.
/// </summary>
internal sealed class Evidence(int mostMotions, double stepMs)
{
    /// <summary>Figures for each motion.</summary>
    public const int Count = 27;

    // Where they lie. The levels come first, four figures for each of three spans.
    public const int StrengthAt = 0;
    public const int DistanceAt = 1;
    public const int CloserThanRivalAt = 2;
    public const int PerSpan = 4;
    public const int DecoderAt = 12;
    public const int RecentDecoderAt = 14;
    public const int HasDecoderAt = 18;
    private const int UsualLeadsAt = 16;
    private const int UseAt = 19;
    private const int SettingAt = 22;

    /// <summary>Is added to a strength before its logarithm.</summary>
    public const float LeastStrength = 0.05f;

    /// <summary>A better sensor than the network has met must look no stranger to it than a very good one.</summary>
    private const float Largest = 3.5f;

    private const double DecoderMemoryMs = 120;

    private readonly int[] _spans = [0, 1, 3];

    private readonly float[] _values = new float[mostMotions * Count];
    private readonly Likeness[] _likenesses = new Likeness[mostMotions];

    // Each has rest, and then the motions.
    private readonly float[] _scores = new float[mostMotions + 1];
    private readonly float[] _recentScores = new float[mostMotions + 1];

    private readonly float _freshShare = (float)(1 - Math.Exp(-stepMs / DecoderMemoryMs));
    private readonly float[] _strengths = new float[mostMotions];

    /// <summary>How many the latest step had.</summary>
    public int Motions { get; private set; }

    public Span<float> this[int motion] => _values.AsSpan(motion * Count, Count);

    /// <summary>Each motion's, over the last <see cref="RecentLevels.NowMs"/>.</summary>
    public ReadOnlySpan<float> Strengths => _strengths;

    /// <param name="scores">The decoder's log likelihood of each of the scheme's classes; empty if it has none.</param>
    public void Gather(
        MotionPatterns motions,
        RecentLevels recent,
        ReadOnlySpan<int> working,
        ReadOnlySpan<float> scores
    )
    {
        Motions = motions.Count;
        Array.Clear(_values);
        for (int at = 0; at < _spans.Length; at++)
        {
            GatherLevels(motions, recent[_spans[at]], working, at * PerSpan);
        }

        if (!scores.IsEmpty)
        {
            GatherScores(motions, scores);
        }

        // The patterns and the decoder can do without an electrode exactly, but the wearer's network never learnt to.
        UseNetwork? use = working.Length == motions.Used.Length ? motions.Use : null;
        if (use is not null)
        {
            use.Score(recent, _scores);
            WriteLeads(_scores, UseAt);
        }

        for (int motion = 0; motion < Motions; motion++)
        {
            Span<float> own = this[motion];
            own[UseAt + 2] = use is null ? 0 : 1;
            ReadOnlySpan<float> setting =
            [
                motions.Prominences[motion] - 1.5f,
                motions.IsEnvelope ? 1 : 0,
                2f / Math.Max(1, working.Length),
                motions.IsInferred[motion] ? 1 : 0,
                2f / Motions,
            ];
            setting.CopyTo(own[SettingAt..]);
            foreach (ref float value in own)
            {
                value = Math.Clamp(value, -Largest, Largest);
            }
        }
    }

    /// <summary>In proportion for a small lead, and its logarithm for a large one.</summary>
    private static float Squashed(float lead) => MathF.Asinh(lead / 2);

    /// <summary>The best and the second best. With a single value, the second is far behind.</summary>
    private static (float Best, float Second) Leaders(ReadOnlySpan<float> values)
    {
        (float best, float second) = (float.NegativeInfinity, float.NegativeInfinity);
        foreach (float value in values)
        {
            (best, second) = value > best ? (value, best) : (best, Math.Max(second, value));
        }

        return (best, second);
    }

    private void GatherLevels(MotionPatterns motions, ReadOnlySpan<float> levels, ReadOnlySpan<int> working, int at)
    {
        float loudness = motions.Compare(levels, working, _likenesses);
        for (int motion = 0; motion < Motions; motion++)
        {
            _scores[motion] = -_likenesses[motion].Distance;
            _strengths[motion] = at == 0 ? _likenesses[motion].Strength : _strengths[motion];
        }

        (float best, float second) = Leaders(_scores.AsSpan(0, Motions));
        for (int motion = 0; motion < Motions; motion++)
        {
            Span<float> own = this[motion][at..];
            own[StrengthAt] = MathF.Log(_likenesses[motion].Strength + LeastStrength);
            own[DistanceAt] = 2 * _likenesses[motion].Distance;
            own[CloserThanRivalAt] = 3 * Math.Min(1, _scores[motion] - (_scores[motion] == best ? second : best));
            own[PerSpan - 1] = loudness;
        }
    }

    private void GatherScores(MotionPatterns motions, ReadOnlySpan<float> scores)
    {
        float top = Leaders(scores).Best;
        for (int at = 0; at <= Motions; at++)
        {
            // Without a class for rest, only the levels can tell it.
            _scores[at] =
                at > 0 ? scores[motions.Ids[at - 1]] - top
                : motions.RestId is { } rest ? scores[rest] - top
                : -1e3f;
            _recentScores[at] = float.Lerp(_recentScores[at], _scores[at], _freshShare);
        }

        WriteLeads(_scores, DecoderAt);
        WriteLeads(_recentScores, RecentDecoderAt);
        for (int motion = 0; motion < Motions; motion++)
        {
            (float overRest, float overRival) = motions.UsualLeads![motion];
            Span<float> own = this[motion];
            (own[UsualLeadsAt], own[UsualLeadsAt + 1]) = (
                Math.Min(Largest, Squashed(overRest)) - 2,
                Math.Min(Largest, Squashed(overRival)) - 2
            );
            own[HasDecoderAt] = 1;
        }
    }

    /// <summary>Each motion's lead over rest, and over the best of the others.</summary>
    private void WriteLeads(ReadOnlySpan<float> scores, int at)
    {
        (float best, float second) = Leaders(scores.Slice(1, Motions));
        for (int motion = 0; motion < Motions; motion++)
        {
            float own = scores[motion + 1];
            (this[motion][at], this[motion][at + 1]) = (
                Squashed(own - scores[0]),
                Squashed(own - (own == best ? second : best))
            );
        }
    }
}
