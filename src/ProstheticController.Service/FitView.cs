using ProstheticController.Control.Configuration;
using ProstheticController.Control.Loop;
using ProstheticController.Decoding.Adapting;
using ProstheticController.Schemes;

namespace ProstheticController.Service;

/// <summary>Whether the profile still fits the wearer. Programs read these names, so they are only ever added to.</summary>
/// <param name="Verdict"><c>familiar</c>, <c>unfamiliar</c> or <c>misplaced</c>.</param>
/// <param name="TurnElectrodes">How far the band seems to be turned; 0 unless it has probably moved.</param>
/// <param name="Speed">The share of its speed that the limb is left with. At 0 it is held.</param>
/// <param name="Advice">Null while the wearer is familiar.</param>
internal sealed record FitView(string Verdict, double TurnElectrodes, bool UpsideDown, double Speed, FitAdvice? Advice)
{
    /// <summary>Null if the profile cannot judge its fit.</summary>
    /// <param name="isWearers">The profile is not a stand-in for one of the wearer's own.</param>
    public static FitView? Of(ControlLoop loop, bool isWearers) =>
        loop.Learning is { } learning
            ? Of(learning.Shown, loop.Tuning, isWearers && SchemeClinic.Of(loop.Profile).CanBeBuiltOn)
            : null;

    public static FitView Of(Lesson lesson, Tuning tuning, bool canCheckIn)
    {
        ProfileFit fit = lesson.FitWhen(tuning.Adaptation);
        Placement placement = lesson.HasMoved ? lesson.Placement : default;
        return new(
            NameOf(fit),
            placement.Turn,
            placement.IsMirrored,
            fit == ProfileFit.Misplaced ? tuning.MisplacedSpeed : 1,
            fit == ProfileFit.Familiar ? null : FitAdvice.For(lesson, tuning, canCheckIn)
        );
    }

    public static string NameOf(ProfileFit fit) => fit.ToString().ToLowerInvariant();

    public string InWords() =>
        Advice is { } advice
            ? $"{Verdict}: {advice.Matter}; {advice.Adjustment}; {advice.Meanwhile}; {advice.Remedy}"
            : $"{Verdict}: no sign that the profile does not fit";

    /// <summary>Why a limb that the gate lets through is not moving as usual; null if the band is no reason.</summary>
    public string? Restraint() =>
        Verdict != NameOf(ProfileFit.Misplaced) || Speed == 0 ? null
        : Speed < 1 ? $"moves slowly, because {Advice!.Matter}"
        : $"motions may be wrong, because {Advice!.Matter}";
}
