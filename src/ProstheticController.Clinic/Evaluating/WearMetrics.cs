using MathNet.Numerics.Statistics;
using ProstheticController.Control.Movement;
using ProstheticController.Recordings;

namespace ProstheticController.Clinic.Evaluating;

/// <summary>
/// What the limb did through an unbroken recording, against what was cued. <see cref="WearReport"/> explains each
/// measure. They are percentages unless named otherwise, and null where the recording gives nothing to count.
/// </summary>
internal sealed record WearMetrics(
    double? Right,
    double? Wrong,
    double? Answered,
    double? Stray,
    double? Unasked,
    double? Kicks,
    double? DelayMs,
    double? Impaired,
    double? EventsPerHour,
    double? Unfamiliar
)
{
    /// <summary>A motion counts as held from this long after its cue, when the wearer has reacted.</summary>
    public const double HeldAfterS = 0.7;

    /// <summary>Wearers anticipate a regular cue, so its motion may begin this early.</summary>
    public const double EarlyS = 0.5;

    /// <summary>A motion may go on this long after its cue, while the wearer reacts and relaxes.</summary>
    public const double LateS = 1;

    /// <summary>Letting go of a motion can look like another for this long.</summary>
    public const double ReleaseS = 1.5;

    /// <summary>A movement must last this long to be an answer or a kick, rather than a flicker.</summary>
    public const double LastingS = 0.12;

    /// <param name="steps">In order of time, <paramref name="periodS"/> apart.</param>
    /// <param name="aimOf">Null for a motion that cannot be judged. Its time is then neither asked nor unasked.</param>
    public static WearMetrics Of(
        IReadOnlyList<LimbStep> steps,
        double periodS,
        IReadOnlyList<Stretch> timeline,
        Func<string, Aim?> aimOf
    )
    {
        // What each step is part of. Stretches tile the time, but the margins of neighbouring cues overlap.
        (bool[] counts, bool[] isNearCue, bool[] isExcused) = (
            new bool[steps.Count],
            new bool[steps.Count],
            new bool[steps.Count]
        );
        bool[,] isAsked = new bool[steps.Count, Limb.Names.Length];
        foreach (int at in timeline.Where(each => each.IsWanted).SelectMany(each => Between(each.StartS, each.EndS)))
        {
            counts[at] = true;
        }

        Stretch[] cues = [.. timeline.Where(each => !Motions.IsStill(each.Label))];
        List<Response> responses = [];
        foreach ((int index, Stretch cue) in cues.Index())
        {
            Aim? aim = cue.IsWanted ? aimOf(cue.Label) : null;
            foreach (int at in Between(cue.StartS - EarlyS, cue.EndS + LateS))
            {
                isNearCue[at] = true;
                isExcused[at] |= aim is null;
                for (int joint = 0; aim is not null && joint < Limb.Names.Length; joint++)
                {
                    isAsked[at, joint] |= aim.Allows(steps[at], joint);
                }
            }

            if (aim is not null && Between(cue.StartS, cue.EndS).Any())
            {
                responses.Add(Respond(cue, aim, cues.ElementAtOrDefault(index + 1)?.StartS ?? double.MaxValue));
            }
        }

        int[] counted = [.. Enumerable.Range(0, steps.Count).Where(at => counts[at])];
        int[] still = [.. counted.Where(at => !isNearCue[at])];
        double Travel(Func<int, int, bool> includes) =>
            (
                from at in counted
                where !isExcused[at]
                from joint in Enumerable.Range(0, Limb.Names.Length)
                where includes(at, joint)
                select (double)Math.Abs(steps[at].Velocities[joint])
            ).Sum();
        int held = responses.Sum(each => each.Held);

        // Where no cue can be judged, all the travel that is left to count is stray, which says nothing of the limb.
        bool judgesNoCue = responses.Count == 0 && cues.Any(cue => cue.IsWanted);
        return new(
            Percent(responses.Sum(each => each.Right), held),
            Percent(responses.Sum(each => each.Wrong), held),
            Percent(responses.Count(each => each.IsAnswered), responses.Count),
            judgesNoCue ? null : Percent(Travel((at, joint) => !isAsked[at, joint]), Travel((_, _) => true)),
            Percent(still.Count(at => steps[at].Moves), still.Length),
            Percent(responses.Count(each => each.Kicks == true), responses.Count(each => each.Kicks is not null)),
            responses.Any(each => each.IsAnswered) ? 1000 * responses.Select(each => each.DelayS).Median() : null,
            Percent(counted.Count(at => steps[at].IsImpaired), counted.Length),
            still.Length == 0 ? null : 3600 * still.Count(at => steps[at].HasEvent) / (still.Length * periodS),
            Percent(counted.Count(at => steps[at].IsUnfamiliar), counted.Length)
        );

        Response Respond(Stretch cue, Aim aim, double nextCueS)
        {
            LimbStep[] holding = [.. Between(cue.StartS + HeldAfterS, cue.EndS).Select(at => steps[at])];
            double? answerS = FirstLasting(Between(cue.StartS, cue.EndS), aim.IsMetBy);

            // What follows the next cue answers that cue, and is no kick.
            int[] release = [.. Between(cue.EndS, Math.Min(cue.EndS + ReleaseS, nextCueS))];
            return new(
                holding.Length,
                holding.Count(aim.IsMetBy),
                holding.Count(aim.IsContradictedBy),
                answerS is not null,
                (answerS ?? cue.EndS) - cue.StartS,
                release.Length < LastingSteps() ? null : FirstLasting(release, aim.IsContradictedBy) is not null
            );
        }

        int LastingSteps() => Math.Max(1, (int)Math.Round(LastingS / periodS));

        double? FirstLasting(IEnumerable<int> span, Func<LimbStep, bool> holds)
        {
            int run = 0;
            foreach (int at in span)
            {
                run = holds(steps[at]) ? run + 1 : 0;
                if (run == LastingSteps())
                {
                    return steps[at - run + 1].TimeS;
                }
            }

            return null;
        }

        // A decision's time is the end of its window, so one at the very start of a stretch has seen none of it.
        IEnumerable<int> Between(double afterS, double untilS) =>
            Enumerable.Range(
                CountUntil(steps, afterS),
                Math.Max(0, CountUntil(steps, untilS) - CountUntil(steps, afterS))
            );
    }

    private static int CountUntil(IReadOnlyList<LimbStep> steps, double timeS)
    {
        // Keeps rounding from moving a decision that lies exactly on a boundary across it.
        const double SlackS = 1e-9;
        (int low, int high) = (0, steps.Count);
        while (low < high)
        {
            int middle = (low + high) / 2;
            (low, high) = steps[middle].TimeS <= timeS + SlackS ? (middle + 1, high) : (low, middle);
        }

        return low;
    }

    private static double? Percent(double part, double whole) => whole == 0 ? null : 100 * part / whole;

    /// <summary>How the limb responded to one cue. The first three are counts of decisions.</summary>
    /// <param name="DelayS">The cue's whole length if it went unanswered, so that ignoring cues cannot shorten the median.</param>
    /// <param name="Kicks">Null if the next cue, or the end of the recording, left no time for a release.</param>
    private sealed record Response(int Held, int Right, int Wrong, bool IsAnswered, double DelayS, bool? Kicks);
}
