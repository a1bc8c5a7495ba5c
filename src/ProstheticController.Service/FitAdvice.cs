using ProstheticController.Control;
using ProstheticController.Control.Configuration;
using ProstheticController.Decoding.Adapting;

namespace ProstheticController.Service;

/// <summary>What a wearer is told of a profile that does not fit.</summary>
/// <param name="Matter">What is wrong.</param>
/// <param name="Adjustment">Whether the controller has made up for it.</param>
/// <param name="Meanwhile">What the limb does until it is mended.</param>
/// <param name="Remedy">The one thing to do.</param>
internal sealed record FitAdvice(string Matter, string Adjustment, string Meanwhile, string Remedy)
{
    public static FitAdvice For(Lesson lesson, Tuning tuning, bool canCheckIn)
    {
        bool isMisplaced = lesson.FitWhen(tuning.Adaptation) == ProfileFit.Misplaced;
        bool isAdjusted = tuning.Adaptation && lesson.Adapted is not null && !isMisplaced;
        return new(
            MatterOf(lesson),
            isAdjusted ? "the controller has adjusted itself"
                : tuning.Adaptation ? "the controller has not adjusted itself yet"
                : "the controller does not adjust itself, because adaptation is switched off",
            isMisplaced ? WhileMisplaced(tuning)
                : tuning.UnfamiliarMargin > 0 ? "the limb moves only when it is clear which motion is meant"
                : "the limb moves as usual, and may confuse motions",
            (canCheckIn, isAdjusted) switch
            {
                (true, true) => "check in when you have half a minute",
                (true, false) => "check in now, which takes 15 to 30 seconds",
                (false, true) => "calibrate when you can",
                (false, false) => "calibrate now",
            }
        );
    }

    private static string MatterOf(Lesson lesson) =>
        lesson.HasMoved ? Hold.Explain(lesson.Placement) : "the contractions are unlike those of the calibration";

    private static string WhileMisplaced(Tuning tuning)
    {
        string pace =
            tuning.MisplacedSpeed < 1
                ? $"{Math.Clamp(Math.Round(100 * tuning.MisplacedSpeed), 1, 99)} % of its speed"
                : "its full speed";
        string clarity = tuning.UnfamiliarMargin > 0 ? ", only on clear contractions," : "";
        return tuning.MisplacedSpeed == 0
            ? "the limb is held still, so that it makes no wrong motion"
            : $"the limb moves at {pace}{clarity} and may make the wrong motion";
    }
}
