using ProstheticController.Decoding.Profiles;
using ProstheticController.Recordings;
using ProstheticController.Signals;

namespace ProstheticController.Clinic;

internal static class Suitability
{
    /// <exception cref="InputException">The profile cannot be judged on these trials.</exception>
    public static void Require(TrialList list, Profile profile)
    {
        list.Layout.RequireMatch(profile.Layout, list.Source);
        if (list.Unit is { } unit && profile.Unit is { } fitted && unit != fitted)
        {
            throw new InputException(
                $"{list.Source}: is in {unit.Symbol()}, but the profile was fitted in {fitted.Symbol()}; give trials in that unit"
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
        else if (list.Trials.Select(trial => trial.Label).Except(profile.Labels).FirstOrDefault() is { } unknown)
        {
            throw new InputException(
                $"{list.Source}: the profile does not know {InputException.Quote(unknown)}; list only its motions"
            );
        }
    }
}
