using ProstheticController.Clinic.Calibrating;
using ProstheticController.Decoding.Profiles;

namespace ProstheticController.Service.Exercising;

/// <summary>What a draft must be for its profile to be put in use.</summary>
internal static class Acceptance
{
    /// <summary>Whoever has seen the review may take any profile. One that nobody has looked at must reach the floor.</summary>
    /// <exception cref="Refusal">There is none, or it may not be taken.</exception>
    public static Profile ProfileOf(Draft draft, bool isUnreviewed)
    {
        Profile profile = draft.Profile ?? throw Refusal.Conflict($"there is no profile to accept: {draft.Notes[0]}");
        return isUnreviewed && Floor.ShortfallOf(draft.Review!) is { } shortfall
            ? throw Refusal.Conflict($"the new profile is unfit to use: {shortfall}")
            : profile;
    }

    /// <summary>
    /// Why a guided calibration may not take over by itself; null if it may. A wearer with only the button cannot go
    /// back, so the new profile must also lose nothing.
    /// </summary>
    public static string? ObjectionTo(Draft draft) =>
        draft.Review is not { } review ? "no new one could be made"
        : Floor.ShortfallOf(review) is { } shortfall ? $"the new one is unfit, since {shortfall}"
        : review.IsWorse ? $"the new one scored {review.Score:0} %, against {review.CurrentScore:0} %"
        : draft.LosesMotions ? "the new one lacks a motion"
        : null;
}
