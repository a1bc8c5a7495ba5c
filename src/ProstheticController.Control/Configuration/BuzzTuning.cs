namespace ProstheticController.Control.Configuration;

/// <summary>The tuning's <c>buzz</c>: what the wearer is told of by one.</summary>
/// <param name="Causes">A bit for each <see cref="BuzzCause"/> that is on.</param>
internal readonly record struct BuzzTuning(int Causes)
{
    public static BuzzTuning Usual { get; } = new(~Bit(BuzzCause.Force));

    public static SettingGroup<BuzzTuning> Group { get; } =
        new(
            "buzz",
            "Buzzes",
            [
                Of(BuzzCause.Contact, "contact", "Contact", "The hand meets something."),
                Of(BuzzCause.Release, "letting_go", "Letting go", "The hand is no longer on it."),
                Of(BuzzCause.Change, "change", "Change of grip or joint", "Another one has been chosen."),
                Of(BuzzCause.Fault, "hold", "Hold", "A fault holds or slows the limb. At most once in 30 s."),
                Of(BuzzCause.Force, "force", "Force", "The hand tightens. The buzz grows with the force."),
                Of(BuzzCause.Cue, "cue", "Next motion", "A calibration or test asks for a motion."),
                Of(BuzzCause.Battery, "battery", "Battery", "The controller's battery is low."),
            ],
            []
        );

    public bool Tells(BuzzCause cause) => (Causes & Bit(cause)) != 0;

    private static int Bit(BuzzCause cause) => 1 << (int)cause;

    private static Toggle<BuzzTuning> Of(BuzzCause cause, string name, string label, string help) =>
        new(
            name,
            label,
            help,
            t => t.Tells(cause),
            (t, isOn) => new(isOn ? t.Causes | Bit(cause) : t.Causes & ~Bit(cause))
        );
}
