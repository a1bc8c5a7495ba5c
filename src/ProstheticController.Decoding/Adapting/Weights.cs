using ProstheticController.Decoding.Profiles;
using ProstheticController.Decoding.Substitutes;

namespace ProstheticController.Decoding.Adapting;

/// <summary>All that decodes a window for one profile, made ready off the control thread so that it can be swapped in whole.</summary>
internal sealed class Weights(Profile profile, SubstitutingDecoder closedForm)
{
    public Weights(Profile profile)
        : this(profile, SubstitutingDecoder.ClosedForm(profile, new CovarianceDecoder(profile))) { }

    public Profile Profile => profile;

    public SubstitutingDecoder ClosedForm => closedForm;

    public StillnessLeads Leads { get; } = new(profile);
}
