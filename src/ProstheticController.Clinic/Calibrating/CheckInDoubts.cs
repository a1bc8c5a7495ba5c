using ProstheticController.Decoding.Profiles;
using ProstheticController.Recordings;
using ProstheticController.Schemes;

namespace ProstheticController.Clinic.Calibrating;

/// <summary>
/// Finds what keeps a check-in from being used, and words it for the wearer. One repetition leaves nothing to hold
/// out, so the motions are compared with those that were calibrated.
/// </summary>
/// <remarks>The limits on shapes were chosen on the later sittings of the public set <c>armband</c>.</remarks>
internal static class CheckInDoubts
{
    /// <summary>A motion must rise above rest by this share of what it did in the calibration, on a logarithmic scale.</summary>
    private const double LeastRiseShare = 0.25;

    private const double LeastAgreement = 0.5;

    /// <summary>Two motions were exchanged if they agree this much better the other way round.</summary>
    private const double ExchangeGain = 0.1;

    /// <summary>With fewer electrodes or motions, some turn makes nearly anything agree.</summary>
    private const int LeastElectrodes = 4;
    private const int LeastMotions = 3;

    private const string FollowCues = "make each motion just as it is shown, and check in again, or else calibrate";

    /// <summary>Judges the recordings, which are one of rest and one of each motion.</summary>
    public static string? Before(TrialList trials, Profile current)
    {
        var then = MuscleLevels.Of(current);
        var now = MuscleLevels.Of(trials, current);
        if (now.Silent is [_, ..] silent)
        {
            return BadContact(silent);
        }

        string[] motions = [.. trials.Trials.Select(trial => trial.Label).Except([Motions.Rest])];
        string[] unseen = [.. motions.Where(label => now.Rise(label) < LeastRiseShare * then.Rise(label))];
        if (unseen.Length > 0)
        {
            return $"no contraction was seen for {Spoken(unseen, ", ")}; relax fully at first, hold each motion firmly until its cue ends, and check in again";
        }

        if (now.FindAlike(motions, then) is { } alike)
        {
            return $"{Spoken(alike, " and ")} looked alike; {FollowCues}";
        }

        if (motions.Length < LeastMotions || now.Electrodes < LeastElectrodes)
        {
            return null;
        }

        double agreement = now.Agreement(motions, then, motions);
        (string[] exchanged, double better) = MuscleLevels
            .PairsOf(motions)
            .Select(pair =>
                (
                    Pair: pair,
                    Agreement: now.Agreement(
                        motions,
                        then,
                        [
                            .. motions.Select(label =>
                                label == pair[0] ? pair[1]
                                : label == pair[1] ? pair[0]
                                : label
                            ),
                        ]
                    )
                )
            )
            .MaxBy(each => each.Agreement);
        return better > Math.Max(LeastAgreement, agreement + ExchangeGain)
                ? $"the motions looked mixed up, most likely {Spoken(exchanged, " and ")}; {FollowCues}"
            : agreement < LeastAgreement
                ? $"the motions did not look like the calibrated ones, however the band is turned; {FollowCues}"
            : null;
    }

    /// <summary>Judges the adapted profile, which must at least decode the recordings that it was adapted on.</summary>
    public static string? After(TrialList trials, Profile current, Profile adapted, CancellationToken cancel)
    {
        if (adapted.UnusedChannels.Except(current.UnusedChannels).ToArray() is [_, ..] lost)
        {
            return BadContact(lost);
        }

        var review = CalibrationReview.Of(
            CalibrationReview.Judge(WholeMotionClinic.Without(adapted), trials, cancel),
            current: null
        );
        return review.IsSafeUnseen ? null
            : review.Motions.Any(motion => motion is { Label: Motions.Rest, RecordAgain: true })
                ? "the arm was not still during the rest; let it go loose until the first motion is cued, and check in again"
            : $"{Spoken([review.Motions.MinBy(motion => motion.Score)!.Label], "")} could not be recognised; hold each motion steadily until its cue ends, and check in again";
    }

    private static string BadContact(int[] channels) =>
        $"electrode {string.Join(", ", channels.Select(channel => channel + 1))} had no good contact; reseat the band and check in again, or calibrate to do without it";

    private static string Spoken(string[] labels, string between) =>
        string.Join(between, labels.Select(label => InputException.Printable(label.Replace('_', ' '))));
}
