namespace ProstheticController.Decoding.Adapting;

/// <summary>
/// Weighs what the wearer did next as evidence of whether the limb had done what they meant. If it had not, they mostly push
/// on, try again, or undo it. If it had, they mostly go on to something else.
/// </summary>
internal static class Reaction
{
    /// <summary>Two contractions this far apart are as likely to be of one motion as of two.</summary>
    public const float EvenDistance = 1.5f;

    // The chance that the next contraction is the same motion again, after a right and after a wrong one. People inch a
    // joint along with many taps, so the first must not be small.
    private const double AgainIfRight = 0.3;
    private const double AgainIfWrong = 0.8;

    /// <summary>Undoing a motion is this many times as common after a wrong one, among the wearer's other moves.</summary>
    private const double UndoneIfWrong = 2.5;

    /// <summary>The odds that a motion which the limb made was wrong, before the wearer reacts.</summary>
    private const double WrongOdds = 0.57;

    /// <summary>A contraction that begins later than this after another is no answer to it.</summary>
    private const double AnswerS = 2;

    /// <summary>In log odds, for each second that the wearer pushed on unanswered, beyond a usual contraction.</summary>
    private const double PushedPerS = 3;

    /// <param name="distance">From that contraction to the next.</param>
    /// <returns>The log odds against what the limb did, and the chance that the next contraction is another try.</returns>
    public static (float Regret, float Retried) To(Sequel sequel, float distance)
    {
        if (sequel.GapS >= AnswerS)
        {
            return (0, 0);
        }

        double same = Math.Pow(EvenDistance / Math.Max(distance, EvenDistance / 4), 1.5);
        double pushedS =
            Math.Clamp(sequel.LastedS - Excerpt.UsualS, 0, Excerpt.UsualS) * (1 - (sequel.AnsweredS / sequel.LastedS));
        double wrong = Math.Exp(PushedPerS * pushedS) / (sequel.Taken is null ? AgainIfRight : 1);
        double ifWrong = (AgainIfWrong * same) + ((1 - AgainIfWrong) * (sequel.IsUndone ? UndoneIfWrong : 1));
        double ifRight = (AgainIfRight * same) + (1 - AgainIfRight);
        double again = same * ((wrong * AgainIfWrong) + AgainIfRight) / ((wrong * ifWrong) + ifRight);
        return ((float)Math.Log(ifWrong / ifRight * (sequel.Taken is null ? 1 : WrongOdds * wrong)), (float)again);
    }
}
