using System.Text.Json.Nodes;
using ProstheticController.Control;
using ProstheticController.Control.Configuration;
using ProstheticController.Control.Movement;
using ProstheticController.Decoding.Profiles;
using ProstheticController.Recordings;
using ProstheticController.Safety;

namespace ProstheticController.Schemes;

/// <summary>
/// A way of control, for one profile: what it makes of a window, its tuning, and its words for the user. Code outside
/// a scheme's folder asks this, and never which scheme it has.
/// </summary>
internal abstract class Scheme(Profile profile)
{
    /// <summary>The sections of a tuning that belong to one scheme or another.</summary>
    public static IReadOnlyList<string> BindingSections { get; } =
    [MotionBinding.Name, DofBinding.Name, ActionBinding.Name];

    /// <summary>Likewise those that hold a scheme's own settings.</summary>
    public static IReadOnlyList<string> OwnSections { get; } = [TwoSiteSettings.Section];

    /// <summary>What it tells apart, such as "7 classes".</summary>
    public abstract string Summary { get; }

    public virtual Tuning DefaultTuning => new();

    /// <summary>The sections of the tuning that give its names a meaning.</summary>
    public abstract IEnumerable<Binding> Bindings { get; }

    /// <summary>The sections of the tuning that hold its own settings, each with its JSON Schema.</summary>
    public virtual IEnumerable<(string Name, JsonObject Schema)> OwnSchemas(Tuning tuning) => [];

    /// <summary>The paths of the settings that a calibration finds, and so takes back from the prosthetist.</summary>
    public virtual IEnumerable<string[]> CalibratedSettings => [];

    /// <summary>It asks so little of the wearer and the electrodes that it is worth keeping for when another fails them.</summary>
    public virtual bool CanBeFallenBackOn => false;

    /// <summary>What the simulated wearer does to show it, over and over; null for their usual routine.</summary>
    public virtual IReadOnlyList<string>? Demonstration => null;

    /// <summary>The columns that it adds to a replay.</summary>
    public virtual IReadOnlyList<string> OwnColumns => [];

    /// <summary>Its gains and thresholds mean other speeds than the usual ones, so they are stored apart.</summary>
    public virtual bool KeepsOwnGains => false;

    /// <summary>The share of <c>ramp_ms</c> over which a motion earns its speed; 0 if its estimates are smooth already.</summary>
    public virtual double RampShare => 0;

    /// <summary>It can do nothing without acceleration.</summary>
    public virtual bool NeedsAcceleration => false;

    /// <summary>The labels, one of which it names for each window.</summary>
    public virtual IReadOnlyList<string> Classes => [];

    /// <summary>The motions that the wearer has taught it; null if it follows any.</summary>
    public virtual IReadOnlyList<string>? Repertoire => Classes;

    /// <summary>The same, or for one that follows any, the single motions that those are made of.</summary>
    public virtual IEnumerable<string> Taught => Repertoire ?? [];

    /// <summary>The percentage of right decisions on held-out repetitions, if the profile has kept one.</summary>
    public virtual double? HeldOutScore => null;

    /// <summary>Each muscle pattern worth showing: its name, and each electrode's mean absolute value.</summary>
    public virtual IEnumerable<(string Name, float[] Levels)> Patterns => [];

    /// <summary>What each value that <see cref="CopyIntent"/> gives is for.</summary>
    public virtual IReadOnlyList<string> IntentNames => Limb.Joints;

    protected Profile Profile => profile;

    /// <summary>The scheme of the profile's own decoder.</summary>
    public static Scheme Of(Profile profile) =>
        SchemeModel.Having(profile.Decoder) switch
        {
            ClassSchemeModel => new ClassScheme(profile),
            RegressionSchemeModel => new RegressionScheme(profile),
            WholeMotionSchemeModel => new WholeMotionScheme(profile),
            TwoSiteSchemeModel => new TwoSiteScheme(profile),
            _ => new UncalibratedScheme(profile),
        };

    /// <summary>That one, and then any that runs beside it.</summary>
    public static IEnumerable<Scheme> AllOf(Profile profile) => [Of(profile), .. WholeMotionScheme.Beside(profile)];

    /// <summary>What a profile was taught, besides keeping still.</summary>
    public static string[] MotionsOf(Profile profile) =>
        [.. AllOf(profile).SelectMany(scheme => scheme.Taught).Where(label => !Motions.IsStill(label)).Distinct()];

    /// <summary>Works a tuning out ahead of time, so that the control thread only looks things up.</summary>
    public abstract Steering Steer(Tuning tuning);

    /// <summary>The values of <see cref="OwnSchemas"/>.</summary>
    public virtual IEnumerable<(string Name, JsonObject Values)> OwnSettings(Tuning tuning) => [];

    /// <summary>The text of one of <see cref="OwnColumns"/>, which needs no quotes.</summary>
    public virtual string OwnCell(int column, in Decision decision) => "";

    /// <summary>What keeps the limb from ever leaving this state, however long the wearer rests; else null.</summary>
    public virtual string? Obstacle(ControlState state, Tuning tuning) => null;

    /// <summary>What was decoded, for a person who watches.</summary>
    public virtual string Describe(Decision decision) => "nothing";

    /// <summary>The label that was decoded, how sure that is, and the motion that was let through.</summary>
    public virtual (string Label, float Confidence, string Motion) Name(in Decision decision) => ("", 0, Motions.Rest);

    public virtual void CopyIntent(in Decision decision, Span<float> values)
    {
        LimbValues intent = decision.LimbIntent;
        intent[..values.Length].CopyTo(values);
    }

    /// <summary>The wearer can move the joint that way, which is 1 or −1.</summary>
    public virtual bool CanMove(int joint, int way, Tuning tuning) => false;

    /// <summary>The wearer's intent says where the joint should be, rather than how fast it should move.</summary>
    public virtual bool PlacesJoint(JointTuning joint) => false;
}
