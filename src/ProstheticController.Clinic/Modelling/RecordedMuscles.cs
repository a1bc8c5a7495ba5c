using ProstheticController.Decoding.Intending;
using ProstheticController.Decoding.Profiles;
using ProstheticController.Recordings;

namespace ProstheticController.Clinic.Modelling;

/// <summary>
/// Makes any contraction that is asked for out of a person's recorded ones: the real onset, as much of the hold as it
/// takes, and the real release, all scaled to the effort.
/// </summary>
internal sealed class RecordedMuscles
{
    /// <summary>Moving an intact wrist to its limit begins with a burst. Someone who aims goes no further than this over the hold.</summary>
    private const float MostOvershoot = 1.3f;

    private readonly Dictionary<string, Piece[]> _pieces;
    private readonly float[][] _rest;
    private readonly float[] _offsets;
    private readonly Random _random;
    private Piece? _playing;
    private bool _isHolding;
    private int _at;
    private int _restAt;

    /// <exception cref="InputException">The trials are of envelopes, or have no rest.</exception>
    public RecordedMuscles(TrialList trials, Profile profile, int seed)
    {
        if (profile.SignalKind.IsSmooth)
        {
            throw new InputException(
                $"{trials.Source}: envelopes cannot be spliced into new contractions",
                "give raw EMG"
            );
        }

        (_offsets, _random) = (trials.Offsets(), new(seed));
        _rest =
        [
            .. trials
                .Trials.Where(trial => trial.Label == Motions.Rest)
                .SelectMany(trial => Quiet(FramesIn(trial.Frames))),
        ];
        if (_rest.Length < trials.Layout.RateHz)
        {
            throw new InputException(
                $"{trials.Source}: has too little {Motions.Rest}",
                "give a recording with pauses between its motions"
            );
        }

        var cutter = new ContractionCutter(profile, trials.Trials);
        _pieces = trials
            .Trials.Select(trial => trial.Label)
            .Distinct()
            .Where(label => !Motions.IsStill(label))
            .Select(label =>
                (label, pieces: cutter.Of(label).Select(each => PieceOf(each, cutter.StepFrames)).ToArray())
            )
            .Where(each => each.pieces.Length > 0)
            .ToDictionary();
    }

    /// <summary>1 is as in the recording.</summary>
    public double Effort { get; set; }

    public bool CanMake(string motion) => _pieces.ContainsKey(motion);

    public void Contract(string motion) =>
        (_playing, _isHolding, _at) = (_pieces[motion][_random.Next(_pieces[motion].Length)], true, 0);

    public void Relax() => (_isHolding, _at) = (false, 0);

    public void Next(Span<float> frame)
    {
        // A hold that runs out goes on from after its onset.
        _at = _isHolding && _at == _playing!.Hold.Length ? _at / 3 : _at;
        float[]? muscles = (_isHolding ? _playing!.Hold : _playing?.Release)?.ElementAtOrDefault(_at++);
        float[] quiet = _rest[_restAt++ % _rest.Length];

        double quietShare = muscles is null ? 1 : MadeUpBout.RestShareAt(Effort);
        for (int channel = 0; channel < frame.Length; channel++)
        {
            frame[channel] = (float)(
                _offsets[channel] + (Effort * (muscles?[channel] ?? 0)) + (quietShare * quiet[channel])
            );
        }
    }

    /// <summary>The ends of a rest may hold a release, or the start of the next motion.</summary>
    private static float[][] Quiet(float[][] frames) => frames[(frames.Length / 3)..^(frames.Length / 6)];

    private float[][] FramesIn(float[] values) =>
        [
            .. values
                .Chunk(_offsets.Length)
                .Select(frame => frame.Zip(_offsets, (sample, offset) => sample - offset).ToArray()),
        ];

    private Piece PieceOf(Contraction found, int stepFrames)
    {
        float[][] frames = FramesIn(found.Frames);
        float[] loudness = [.. found.Levels[found.Start..found.End].Select(step => step.Sum())];
        float most = MostOvershoot * loudness.Order().ElementAt(loudness.Length / 2);
        float[] gains =
        [
            .. loudness.Select(
                (_, step) =>
                    Math.Min(1, most / loudness[Math.Max(0, step - 2)..Math.Min(loudness.Length, step + 3)].Average())
            ),
        ];
        float[][] hold =
        [
            .. frames[(found.Start * stepFrames)..(found.End * stepFrames)]
                .Select((frame, at) => frame.Select(sample => gains[at / stepFrames] * sample).ToArray()),
        ];
        return new(hold, [.. frames.Skip(found.End * stepFrames).Take(ContractionCutter.LongestRelease * stepFrames)]);
    }

    private sealed record Piece(float[][] Hold, float[][] Release);
}
