namespace ProstheticController.Recordings.Edf;

/// <summary>What an EDF+ file's annotations say of each of its frames, which are asked for in order.</summary>
internal sealed class Timeline
{
    private const double UntilTheNextS = 1e9;

    private readonly double _rateHz;
    private readonly Queue<(long From, long To, Cue Cue)> _cues;
    private readonly Stack<(long From, long To, Cue Cue)> _openCues = [];
    private readonly Queue<(long From, long To, int[] Channels)> _gaps;
    private readonly List<(long From, long To, int[] Channels)> _openGaps = [];

    /// <param name="annotations">With their times counted from the first frame.</param>
    /// <param name="paddedUntil">Padding that lasts until this frame is the file's end. Any other is a gap.</param>
    public Timeline(
        IEnumerable<Annotation> annotations,
        double rateHz,
        long paddedUntil,
        string path,
        Action<string> note
    )
    {
        _rateHz = rateHz;
        ILookup<string, Annotation> kinds = annotations.OrderBy(each => each.OnsetS).ToLookup(KindOf);
        Annotation[] marks = [.. kinds[""].Where(each => !each.IsRemark && each.Text.Length <= Limits.LabelCharacters)];
        Annotation[] cues = [.. marks.Where(each => each.DurationS > 0)];
        if (cues.Zip(cues.Skip(1)).Any(pair => To(pair.First) > From(pair.Second) + 1))
        {
            note($"{path}: some annotations overlap; the one that began later is the label while it lasts");
        }

        bool areCues = cues.Length == 0 && marks.Length > 1;
        if (areCues)
        {
            note($"{path}: no annotation has a duration, so each is taken as a label that lasts until the next");
            cues = [.. marks.Select(mark => mark with { DurationS = UntilTheNextS })];
        }

        ILookup<long, int?> numbers = kinds[Annotation.RepetitionTopic]
            .ToLookup(From, each =>
                int.TryParse(each.About(Annotation.RepetitionTopic), out int number) ? number : (int?)null
            );
        _cues = new(
            cues.Select(
                (each, part) =>
                    (
                        From(each),
                        To(each),
                        new Cue(
                            Labels.Read(InputException.Printable(each.Text), path),
                            numbers[From(each)].FirstOrDefault(),
                            part
                        )
                    )
            )
        );
        _gaps = new(kinds[Annotation.Gap].Select(each => (From(each), To(each), LostIn(each))));
        End = kinds[Annotation.Gap]
            .Where(each => each.Text is Annotation.Padding or Annotation.Skipped && To(each) >= paddedUntil)
            .Select(From)
            .LastOrDefault(long.MaxValue);
        Events = [.. kinds[""].Where(each => each.IsRemark || (each.DurationS == 0 && !areCues))];
        LearnerNotes = [.. kinds[Annotation.LearnerTopic]];
    }

    /// <summary>The first frame that is only padding.</summary>
    public long End { get; }

    public IReadOnlyList<Annotation> Events { get; }

    public IReadOnlyList<Annotation> LearnerNotes { get; }

    public Cue? CueAt(long frame)
    {
        while (_cues.TryPeek(out var next) && next.From <= frame)
        {
            _openCues.Push(_cues.Dequeue());
        }

        while (_openCues.TryPeek(out var latest) && latest.To <= frame)
        {
            _openCues.Pop();
        }

        return _openCues.TryPeek(out var open) ? open.Cue : null;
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

    /// <summary>Empty for cues and events.</summary>
    private static string KindOf(Annotation annotation) =>
        annotation.Text.Split(' ')[0] is Annotation.Gap or Annotation.Padding or Annotation.Skipped ? Annotation.Gap
        : annotation.About(Annotation.RepetitionTopic) is not null ? Annotation.RepetitionTopic
        : annotation.DurationS == 0 && annotation.About(Annotation.LearnerTopic) is not null ? Annotation.LearnerTopic
        : "";

    private static int[] LostIn(Annotation gap) =>
        [.. gap.Text.Split(' ').Skip(1).Select(word => int.TryParse(word, out int number) ? number - 1 : -1)];

    private long From(Annotation annotation) => (long)Math.Round(annotation.OnsetS * _rateHz);

    private long To(Annotation annotation) => (long)Math.Round((annotation.OnsetS + annotation.DurationS) * _rateHz);
}
