using ProstheticController.Decoding.Intending;
using ProstheticController.Decoding.Profiles;
using ProstheticController.Decoding.Substitutes;

namespace ProstheticController.Decoding.Adapting;

/// <summary>All that decodes a window for one profile, made ready off the control thread so that it can be swapped in whole.</summary>
internal sealed class Weights(Profile profile, SubstitutingDecoder closedForm, int[]? inDoubt = null)
{
    /// <param name="inDoubt">As in <see cref="Lesson.InDoubt"/>.</param>
    public Weights(Profile profile, int[]? inDoubt = null)
        : this(profile, SubstitutingDecoder.ClosedForm(profile, new CovarianceDecoder(profile)), inDoubt) { }

    public Profile Profile => profile;

    public SubstitutingDecoder ClosedForm => closedForm;

    public MotionPatterns Motions { get; } = MotionPatterns.OfLabels(profile, inDoubt);

    public StillnessLeads Leads { get; } = new(profile);

    /// <summary>The closed form with its classes where the network knows them. Null unless those two decide together and differ.</summary>
    public SubstitutingDecoder? Unmoved { get; } = UnmovedOf(profile);

    private static SubstitutingDecoder? UnmovedOf(Profile profile)
    {
        if (profile.Network is not { Combination: not null, UnmovedMeans: { } means })
        {
            return null;
        }

        GaussianModel moved = profile.Covariance;
        profile = profile with { Covariance = moved with { Classes = moved.Classes with { Means = means } } };
        return SubstitutingDecoder.ClosedForm(profile, new CovarianceDecoder(profile));
    }
}
