namespace ProstheticController.Control.Configuration;

/// <summary>The tuning's <c>grasp</c>: what a hand that can feel does on an object. <see cref="Group"/> explains each value.</summary>
internal sealed record GraspTuning(
    bool IsGentle = false,
    bool StopsAtContact = true,
    double MaxForceN = GraspTuning.UnlimitedN,
    double GentleForceN = 4,
    double ContactForceN = 0.5
)
{
    /// <summary>More than any hand's finger gives, and so stands for no limit.</summary>
    public const double UnlimitedN = 100;

    public const double LeastLimitN = 1;
    public const string LimitName = "max_force_n";

    public static SettingGroup<GraspTuning> Group { get; } =
        new(
            "grasp",
            "Grasp",
            [
                new(
                    "gentle",
                    "Gentle",
                    "The wearer's switch on Home.",
                    t => t.IsGentle,
                    (t, v) => t with { IsGentle = v }
                ),
                new(
                    "stops_at_contact",
                    "Stop at contact",
                    "Each finger stops where it meets something. A firmer or a renewed contraction tightens it.",
                    t => t.StopsAtContact,
                    (t, v) => t with { StopsAtContact = v }
                ),
            ],
            [
                Limit<GraspTuning>(t => t.MaxForceN, (t, v) => t with { MaxForceN = v }),
                new(
                    "gentle_force_n",
                    "Gentle force",
                    LeastLimitN,
                    20,
                    "N",
                    "The limit on each finger while Gentle is on.",
                    t => t.GentleForceN,
                    (t, v) => t with { GentleForceN = v }
                ),
                new(
                    "contact_force_n",
                    "Contact force",
                    0.1,
                    10,
                    "N",
                    "A finger that presses this hard is on something. Raise it if the hand stops in the air.",
                    t => t.ContactForceN,
                    (t, v) => t with { ContactForceN = v }
                ),
            ]
        );

    /// <summary>The whole hand has one, and so has each grip.</summary>
    public static Parameter<T> Limit<T>(Func<T, double> get, Func<T, double, T> with) =>
        new(
            LimitName,
            "Force limit",
            LeastLimitN,
            UnlimitedN,
            "N",
            $"No finger tightens beyond this, if its force is measured. {UnlimitedN} is no limit.",
            get,
            with
        );
}
