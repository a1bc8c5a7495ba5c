using System.Numerics.Tensors;
using ProstheticController.Control.Configuration;
using ProstheticController.Control.Stages;
using ProstheticController.Decoding;
using ProstheticController.Decoding.Adapting;
using ProstheticController.Decoding.Intending;
using ProstheticController.Decoding.Profiles;

namespace ProstheticController.Control.Intending;

/// <summary>
/// Decides what the wearer means. The <see cref="IntentModel"/> gives each motion's chance, and the tuning says what chance
/// is enough. Every scheme that decides on windows asks this once a step, in one of three ways. It allocates nothing.
/// </summary>
internal sealed class Intent(Profile profile, IntentNetwork? network)
{
    // Margins. A motion that is under way goes on down to the first, so that it does not stutter. A classifier's starts
    // to creep at the second, so that the wearer is answered soon and a mistake costs little, and has all its speed at the third.
    private const double Hysteresis = 2.1;
    private const double Creep = 1.15;
    private const double Sure = 0.9;

    /// <summary>Times <c>release_guard_ms</c>: how long the burst of letting go can last.</summary>
    private const double ReleaseSpan = 5;

    /// <summary>Likewise: a motion that has been in question for this long is no such burst.</summary>
    private const double LongestWait = 1.5;

    /// <summary>Two sites have no pattern to tell a burst by, so it takes longer to be sure.</summary>
    private const double LongestSiteWait = 1.85;

    /// <summary>A classifier's best motion is in question from this chance on.</summary>
    private const float LeastChance = 0.01f;

    private readonly SecondOpinion _secondOpinion = new(profile);
    private (int? Motion, double Ms) _asked;
    private int? _going;
    private int? _latest;
    private double _sinceLatestMs = double.PositiveInfinity;

    public IntentModel Model { get; } = new(profile, Math.Max(profile.Labels.Length, Ways.Count), network);

    /// <summary>For a classifier: the motion that is meant, if any, and the share of its speed that it has earned.</summary>
    /// <param name="ways">For each of the scheme's classes, those that it moves.</param>
    public (int Motion, float Share)? Choose(
        MotionPatterns motions,
        ReadOnlySpan<float> scores,
        Verdict verdict,
        Ways[] ways,
        in StepContext context
    )
    {
        Span<float> chances = stackalloc float[motions.Count];
        Weigh(motions, scores).CopyTo(chances);
        _secondOpinion.Revise(chances, motions, verdict);
        bool Undoes(int motion) =>
            _latest is { } latest && ways[motions.Ids[motion]].Opposes(ways[motions.Ids[latest]]);
        int best = TensorPrimitives.IndexOfMax(chances);
        Count(chances[best] > LeastChance ? best : null, context);
        int motion = _going is { } going && Margin(best, chances[best], context, Undoes(best)) <= -Creep ? going : best;

        // Any motion that includes the one under way speaks for it, so that a second joint can join without a stop.
        (Ways own, float chance) = (ways[motions.Ids[motion]], chances[motion]);
        for (int other = 0; motion == _going && !own.IsEmpty && other < chances.Length; other++)
        {
            Ways theirs = ways[motions.Ids[other]];
            chance += theirs != own && own.Except(theirs).IsEmpty ? chances[other] : 0;
        }

        double margin = Margin(motion, chance, context, Undoes(motion));
        return Note(margin > (motion == _going ? -Hysteresis : -Creep) ? motion : null, context) is null
            ? null
            : (motion, (float)Math.Min(1, (margin + Hysteresis) / (Sure + Hysteresis)));
    }

    /// <summary>For a regressor, which may ask for several motions at once: whether they are meant.</summary>
    /// <param name="asked">The largest comes first.</param>
    public bool Confirms(MotionPatterns motions, ReadOnlySpan<int> asked, in StepContext context)
    {
        ReadOnlySpan<float> chances = Weigh(motions, []);
        float chance = 0;
        foreach (int motion in asked)
        {
            chance += chances[motion];
        }

        Count(asked.IsEmpty ? null : asked[0], context);
        int? first =
            _going is { } going && asked.Contains(going) ? going
            : asked.IsEmpty ? null
            : asked[0];
        return Note(first is { } leading && IsEnough(leading, chance, context) ? leading : null, context) is not null;
    }

    /// <summary>
    /// For two-site control, in which the prosthetist's levels say what is a contraction: whether one that closely follows
    /// the other site's is meant, or is only the burst of letting go.
    /// </summary>
    public bool Admits(MotionPatterns motions, int? asked, in StepContext context)
    {
        ReadOnlySpan<float> chances = Weigh(motions, []);
        Count(asked, context);
        bool isAdmitted =
            asked is { } motion
            && (
                motion == _latest
                || _sinceLatestMs >= ReleaseSpan * context.Tuning.ReleaseGuardMs
                || HasLasted(motion, LongestSiteWait, context)
                || IsEnough(motion, chances[motion], context)
            );
        return Note(isAdmitted ? asked : null, context) is not null;
    }

    private ReadOnlySpan<float> Weigh(MotionPatterns motions, ReadOnlySpan<float> scores)
    {
        Model.Weigh(motions, scores);
        return Model.Chances;
    }

    private bool IsEnough(int motion, float chance, in StepContext context) =>
        Margin(motion, chance, context) > (motion == _going ? -Hysteresis : 0);

    /// <summary>In log odds, over what the tuning asks for.</summary>
    private double Margin(int motion, float chance, in StepContext context, bool undoes = false)
    {
        (Tuning tuning, bool isUnfamiliar) = (context.Tuning, context.Fit != ProfileFit.Familiar);
        double usual = IntentSettings.Needed(tuning, isUnfamiliar, double.PositiveInfinity, undoes);
        double needed = motion == _latest ? usual : IntentSettings.Needed(tuning, isUnfamiliar, _sinceLatestMs, undoes);
        return IntentSettings.LogOdds(Math.Min(chance, 1 - 1e-7))
            - (HasLasted(motion, LongestWait, context) ? Math.Min(usual, needed) : needed);
    }

    private void Count(int? asked, in StepContext context) =>
        _asked = (asked, (asked == _asked.Motion ? _asked.Ms : 0) + context.Period.TotalMilliseconds);

    private bool HasLasted(int motion, double wait, in StepContext context) =>
        motion == _asked.Motion && _asked.Ms >= wait * context.Tuning.ReleaseGuardMs;

    private int? Note(int? motion, in StepContext context)
    {
        _sinceLatestMs = motion is null ? _sinceLatestMs + context.Period.TotalMilliseconds : 0;
        _latest = motion ?? _latest;
        return _going = motion;
    }
}
