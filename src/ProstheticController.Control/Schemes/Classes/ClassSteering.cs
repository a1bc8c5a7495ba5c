using ProstheticController.Control.Configuration;
using ProstheticController.Control.Movement;
using ProstheticController.Control.Stages;
using ProstheticController.Decoding;
using ProstheticController.Decoding.Profiles;
using ProstheticController.Recordings;
using ProstheticController.Safety;

namespace ProstheticController.Schemes;

/// <summary>Rejects an unsure verdict, and moves the joints of a sure one as fast as the wearer's effort says.</summary>
internal sealed class ClassSteering(Profile profile, Tuning tuning) : Steering
{
    /// <summary>In a profile that has no rest, an effort below this counts as rest.</summary>
    private const float RestingEffort = 0.05f;

    /// <summary>A verdict that is less sure than this is weighed against the recent ones.</summary>
    private const float BeyondDoubt = 0.9f;

    /// <summary>It is rejected if another motion has had more than this share of its own recent support.</summary>
    private const float MostRivalShare = 0.5f;

    // A settled motion goes on through it while it keeps this much support, this share of its recent strength, and its shape.
    private const float LeastSupport = 0.5f;
    private const float LeastStrengthShare = 0.65f;
    private const float MostDistance = 0.65f;
    private const double LongestDoubtMs = 240;

    /// <summary>The time constant of what counts as recent.</summary>
    private const double MemoryMs = 400;

    /// <summary>With the release guard off, nothing but rejection stands in a new motion's way.</summary>
    private readonly double _beyondDoubt =
        tuning.ReleaseGuardMs > 0 ? Math.Max(BeyondDoubt, tuning.Rejection) : tuning.Rejection;

    private readonly float _freshShare = (float)(1 - Math.Exp(-profile.FrontEnd.StepMs / MemoryMs));
    private readonly int? _rest = WindowSchemeModel.Of(profile).RestClass(profile);
    private readonly bool[] _isCarried = [.. profile.Labels.Select(profile.WasCarried)];
    private readonly bool[] _isRest = [.. profile.Labels.Select(label => Motions.IsStill(tuning.MotionOf(label)))];
    private readonly Effect[] _effects = [.. profile.Labels.Select(label => Limb.EffectOf(tuning.MotionOf(label)))];
    private readonly bool[] _namesGrip = [.. profile.Labels.Select(label => Limb.NamesGrip(tuning.MotionOf(label)))];

    /// <summary>For each class, its recent confidence: that of each verdict that named it, and 0 for each other.</summary>
    private float[] _support = new float[profile.Labels.Length];

    private float _recentStrength;

    /// <summary>The latest verdict's class, and how long it has been named without a break.</summary>
    private (int Label, double Ms) _named;

    /// <summary>How long the motion that is under way has gone without a verdict for it that passes rejection.</summary>
    private double _doubtMs;

    public override Proposal Propose(in Recognition recognition, ReadOnlySpan<float> levels, in StepContext context)
    {
        var still = new Proposal(new Request(default, context.Period, AtRest: false, context.Current.Grip));
        if (recognition.Verdict is not { } verdict)
        {
            return still;
        }

        Remember(verdict, context);
        Likeness likeness = Compare(levels, verdict.Label, context);
        still = still with
        {
            Request = still.Request with
            {
                AtRest = _isRest[verdict.Label] || (_rest is null && likeness.Effort < RestingEffort),
            },
            Favoured = Ways.Of(_effects[verdict.Label].Directions),
            Confidence = verdict.Confidence,
        };
        if (_isRest[verdict.Label])
        {
            return still;
        }

        bool isUncontested = _named.Ms > ReleaseGuard.LongestWaitMs(tuning) || !HasRival(verdict.Label);
        bool isSure = verdict.Confidence >= (isUncontested ? tuning.Rejection : _beyondDoubt);
        if (context.History.Motion is { } going && !(isSure && going == verdict.Label))
        {
            Likeness own = Compare(levels, going, context);
            if (CarriesOn(going, own, verdict, context.History))
            {
                return Move(still, going, own, recognition, context);
            }
        }

        return isSure ? Move(still, verdict.Label, likeness, recognition, context) : still;
    }

    public override void TakeOverFrom(Steering earlier)
    {
        var own = (ClassSteering)earlier;
        (_support, _recentStrength, _named, _doubtMs) = (own._support, own._recentStrength, own._named, own._doubtMs);
    }

    private void Remember(Verdict verdict, in StepContext context)
    {
        for (int label = 0; label < _support.Length; label++)
        {
            _support[label] = float.Lerp(_support[label], label == verdict.Label ? verdict.Confidence : 0, _freshShare);
        }

        double stepMs = context.Period.TotalMilliseconds;
        _named = (verdict.Label, (verdict.Label == _named.Label ? _named.Ms : 0) + stepMs);
        bool isDoubted =
            context.History.Motion is { } going && (going != verdict.Label || verdict.Confidence < tuning.Rejection);
        _doubtMs = isDoubted ? _doubtMs + stepMs : 0;
    }

    private Likeness Compare(ReadOnlySpan<float> levels, int label, in StepContext context)
    {
        float[][] patterns = (context.Weights?.Profile ?? profile).Statistics.Patterns;
        return Likeness.Of(
            levels,
            patterns[label],
            _rest is { } rest ? patterns[rest] : [],
            context.Missing,
            profile.FrontEnd.Envelope
        );
    }

    private bool HasRival(int label)
    {
        for (int other = 0; other < _support.Length; other++)
        {
            if (other != label && !_isRest[other] && _support[other] > MostRivalShare * _support[label])
            {
                return true;
            }
        }

        return false;
    }

    /// <summary>A moment's doubt does not interrupt a steady contraction.</summary>
    private bool CarriesOn(int going, Likeness own, Verdict verdict, MotionHistory history) =>
        tuning.ReleaseGuardMs > 0
        && _doubtMs <= LongestDoubtMs
        && !_isRest[going]
        && (verdict.Label == going || verdict.Confidence < _beyondDoubt)
        && Ways.Of(_effects[going].Directions) is { IsEmpty: false } ways
        && ways.Except(history.Settled).IsEmpty
        && _support[going] >= LeastSupport
        && own.Strength >= LeastStrengthShare * _recentStrength
        && own.Distance < MostDistance;

    private Proposal Move(
        in Proposal still,
        int label,
        Likeness likeness,
        in Recognition recognition,
        in StepContext context
    )
    {
        _doubtMs = label == context.History.Motion ? _doubtMs : 0;
        _recentStrength = float.Lerp(
            _recentStrength,
            likeness.Strength,
            label == context.History.Motion ? _freshShare : 1
        );

        (Effect effect, JointValues intent, JointValues velocities) = (_effects[label], default, default);
        bool isStarting = !Ways.Of(effect.Directions).Except(context.History.Settled).IsEmpty;
        float effort = (likeness with { Strength = likeness.Strength * (isStarting ? context.Surge : 1) }).Effort;
        for (int joint = 0; joint < Limb.Joints.Length; joint++)
        {
            intent[joint] = effect.Directions[joint] * effort;
            velocities[joint] = context.Speed * tuning.Joints[joint].Velocity(intent[joint]);
        }

        Grip grip = Limb.MayChangeGrip(context.Current) ? effect.Grip ?? still.Request.Grip : still.Request.Grip;
        return still with
        {
            Request = still.Request with { Velocities = velocities, Grip = grip },
            Intent = intent,
            Motion = label,
            NamesGrip = _namesGrip[label],
            Asked = Ways.Of(effect.Directions),
            Likeness = likeness,
            Margin = recognition.Leader.Label == label ? recognition.Leader.Margin : 0,
            IsInferred = _isCarried[label],
        };
    }
}
