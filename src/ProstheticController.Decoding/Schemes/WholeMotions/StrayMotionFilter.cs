using ProstheticController.Decoding.Profiles;
using ProstheticController.Recordings;
using ProstheticController.Signals;

namespace ProstheticController.Schemes;

/// <summary>Why a contraction is not taken for the motion that the network names.</summary>
internal enum Doubt
{
    None,
    Unlike,
    LikeIdle,
    NotStill,
    Rebound,
}

/// <summary>Tells a meant motion from the rest of what an arm does. It allocates nothing.</summary>
internal sealed class StrayMotionFilter(CompositeModel model)
{
    // Distance, as a share of its limit, and activity around the motion, as a share of its peak, draw on one allowance.
    // So a motion just as taught passes in a less still arm, and a doubtful one only out of stillness.
    private const double Allowance = 1.4;
    private const double BeforeWeight = 3;
    private const double AfterWeight = 0.75;

    /// <summary>Without traits the distance tells less, and stillness must do more.</summary>
    private const double AllowanceWithoutTraits = 1.2;

    /// <summary>Where the traits judge a motion, its image need only show that its course in time is not another.</summary>
    private const double ImageLeeway = 1.5;

    private readonly MotionTraits _traits = new(model.Scales);
    private readonly TraitDistance? _distance = model.Spread is { } spread ? new(spread.Covariance) : null;
    private readonly MotionImage _loudImage = new(model.Scales.Length, model.Scales, null);
    private ChannelSet _missing;
    private double _unrest;
    private Segment _motion;
    private long _familiarEnd;

    /// <summary>Takes what it needs of a motion that has just ended, while its ticks are still kept.</summary>
    public void Take(
        AmplitudeTicks amplitudes,
        Segment motion,
        MotionImage image,
        ChannelSet missing,
        BackgroundActivity background
    )
    {
        Segment loud = Segmenter.LoudPart(amplitudes, motion, model.Levels, missing);
        double peak = model.Levels.Eta;
        for (long tick = loud.Start; tick < loud.End; tick++)
        {
            peak = Math.Max(peak, Segmenter.Energy(amplitudes, tick, model.Levels, missing));
        }

        (_motion, _missing) = (motion, missing);
        _unrest =
            ((BeforeWeight * background.Before) + (AfterWeight * background.After(motion, amplitudes.Count)))
            / Math.Sqrt(peak);
        _traits.Measure(amplitudes, loud, image, missing);
        _loudImage.Draw(amplitudes, loud, missing);
    }

    /// <summary>Judges the motion that was last taken. Each test is so put that a NaN fails it.</summary>
    public Doubt Judge(MotionImage image, int label)
    {
        double share = MotionImage.Distance(image.Emg, model.Templates[label], _missing) / model.Tolerance;

        // A profile of the first release may have been taught idle as if it were a motion.
        bool isLikeIdle = model.Labels[label] == Motions.Idle;
        if (model.Spread is { } spread)
        {
            double distance = _distance!.From(_traits.Values).To(spread.Means[label]);
            share = Math.Max(share / ImageLeeway, distance / spread.Limit);
            foreach (float[] example in spread.Idle)
            {
                isLikeIdle |= _distance.To(example) < distance;
            }
        }
        else
        {
            share = Math.Min(share, LoudDistance(label) / model.Tolerance);
        }

        // Letting go of a motion fires the opposite muscles, which could undo the lock that it has just set.
        Doubt doubt =
            !(share <= 1) ? Doubt.Unlike
            : isLikeIdle ? Doubt.LikeIdle
            : _motion.Start < _familiarEnd ? Doubt.Rebound
            : !(share + _unrest <= (model.Spread is null ? AllowanceWithoutTraits : Allowance)) ? Doubt.NotStill
            : Doubt.None;
        _familiarEnd = doubt == Doubt.None ? _motion.End : _familiarEnd;
        return doubt;
    }

    /// <summary>
    /// The first release taught motions without their quiet ends if the trials were cut at the cues. Such a network often
    /// misnames a live motion, so this distance counts only if no other template is nearer.
    /// </summary>
    private double LoudDistance(int label)
    {
        float own = MotionImage.Distance(_loudImage.Emg, model.Templates[label], _missing);
        foreach (float[] template in model.Templates)
        {
            if (MotionImage.Distance(_loudImage.Emg, template, _missing) < own)
            {
                return double.PositiveInfinity;
            }
        }

        return own;
    }
}
