namespace ProstheticController.Recordings.Edf;

/// <summary>What an EDF+ file's annotations say of each of its frames, which are asked for in order.</summary>
internal sealed class Timeline
{
    private readonly double _rateHz;
    private readonly Queue<(long From, long To, Cue Cue)> _cues;
    private readonly Queue<(long From, long To, int[] Channels)> _gaps;
    private readonly List<(long From, long To, int[] Channels)> _openGaps = [];
    private (long From, long To, Cue? Cue) _cue;

    /// <param name="annotations">With their times counted from the first frame.</param>
    public Timeline(IEnumerable<Annotation> annotations, double rateHz, string path, Action<string> note)
    {
        _rateHz = rateHz;
        Annotation[] all = [.. annotations.OrderBy(each => each.OnsetS)];
        Annotation[] cues =
        [
            .. all.Where(each => !each.IsRemark && each.DurationS > 0 && each.Text.Length <= Limits.LabelCharacters),
        ];
        if (
            cues.Length == 0
            && all.Where(each => !each.IsRemark && each.Text.Length <= Limits.LabelCharacters).ToArray()
                is [_, _, ..] marks
        )
        {
            note($"{path}: no annotation has a duration, so each is taken as a label that lasts until the next");
            cues = [.. marks.Select(mark => mark with { DurationS = 1e9 })];
        }

        _cues = new(
            cues.Select(
                (each, part) =>
                    (
                        Frame(each.OnsetS),
                        Frame(each.OnsetS + each.DurationS),
                        new Cue(Labels.Read(InputException.Printable(each.Text), path), null, part)
                    )
            )
        );
        ILookup<string, Annotation> bad = all.ToLookup(each => each.Text.Split(' ')[0]);
        _gaps = new(
            bad[Annotation.Gap]
                .Select(each =>
                    (
                        Frame(each.OnsetS),
                        Frame(each.OnsetS + each.DurationS),
                        each.Text.Split(' ')
                            .Skip(1)
                            .Select(word => int.TryParse(word, out int number) ? number - 1 : -1)
                            .ToArray()
                    )
                )
        );
        End = bad[Annotation.Padding].Select(each => Frame(each.OnsetS)).LastOrDefault(long.MaxValue);
        Events =
        [
            .. all.Where(each => each.IsRemark || (each.DurationS == 0 && cues is not [{ DurationS: 1e9 }, ..]))
                .Except(bad[Annotation.Gap])
                .Except(bad[Annotation.Padding]),
        ];
    }

    /// <summary>The first frame that is only padding.</summary>
    public long End { get; }

    public IReadOnlyList<Annotation> Events { get; }

    /// <summary>Of cues that overlap, the later counts.</summary>
    public Cue? CueAt(long frame)
    {
        while (_cues.TryPeek(out var next) && next.From <= frame)
        {
            _cue = _cues.Dequeue();
        }

        return frame < _cue.To ? _cue.Cue : null;
    }

    /// <param name="signals">For each of the frame's channels, its place in the file.</param>
    public void MarkLost(long frame, Span<float> emg, ReadOnlySpan<int> signals)
    {
        while (_gaps.TryPeek(out var next) && next.From <= frame)
        {
            _openGaps.Add(_gaps.Dequeue());
        }

        for (int at = _openGaps.Count - 1; at >= 0; at--)
        {
            (_, long to, int[] lost) = _openGaps[at];
            for (int channel = 0; channel < emg.Length && frame < to; channel++)
            {
                emg[channel] = lost.Length == 0 || lost.Contains(signals[channel]) ? float.NaN : emg[channel];
            }

            if (frame >= to)
            {
                _openGaps.RemoveAt(at);
            }
        }
    }

    private long Frame(double seconds) => (long)Math.Round(seconds * _rateHz);
}
