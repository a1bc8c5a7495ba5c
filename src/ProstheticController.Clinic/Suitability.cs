using ProstheticController.Decoding.Profiles;
using ProstheticController.Recordings;

namespace ProstheticController.Clinic;

internal static class Suitability
{
    /// <summary>The part of a profile that the trials are meant for: its whole motions, if those name more of them.</summary>
    public static Profile PartFor(TrialList list, Profile profile)
    {
        if (profile.Composite is not { } composite)
        {
            return profile;
        }

        int Known(Profile part) => list.Trials.Count(trial => LabelsOf(part).Contains(trial.Label));
        bool isContinuous = profile.Regression is { } regression
            ? regression.Dofs.Any(list.Dofs.Contains)
            : profile.IsContinuous && Known(profile) >= Known(profile.WithOnly(composite));
        return isContinuous ? profile with { Composite = null } : profile.WithOnly(composite);
    }

    /// <exception cref="InputException">The profile cannot be judged on these trials.</exception>
    public static void Require(TrialList list, Profile profile)
    {
        list.Layout.RequireMatch(profile.Layout, list.Source);
        if (
            !profile.IsContinuous
            && profile.NeedsAcceleration
            && list.Trials.Any(trial => trial.Acceleration.Length == 0)
        )
        {
            throw new InputException(
                $"{list.Source}: {profile.Decoder} needs acceleration; add the columns acc:x, acc:y and acc:z to each recording"
            );
        }

        if (profile.Regression is { } regression)
        {
            if (regression.Dofs.Except(list.Dofs).FirstOrDefault() is { } dof)
            {
                throw new InputException(
                    $"{list.Source}: has no target for {InputException.Quote(dof)}; add a target: column for it"
                );
            }
        }
        else if (list.Trials.Select(trial => trial.Label).Except(LabelsOf(profile)).FirstOrDefault() is { } unknown)
        {
            throw new InputException(
                $"{list.Source}: the profile does not know {InputException.Quote(unknown)}; list only its motions"
            );
        }
    }

    private static string[] LabelsOf(Profile profile) =>
        profile.IsContinuous ? profile.Labels : [.. profile.Composite!.Labels, Motions.Rest, Motions.MaximalEffort];
}
