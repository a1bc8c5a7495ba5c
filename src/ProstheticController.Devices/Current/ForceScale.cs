using ProstheticController.Control.Configuration;
using ProstheticController.Control.Feeling;

namespace ProstheticController.Devices.Current;

/// <summary>How a motor's current stands for the force of its finger.</summary>
/// <param name="IdleA">The most that it draws while it moves freely, which counts as no force.</param>
/// <param name="NewtonsPerA">Of all its current beyond that, since a motor that stands draws only for its load. Null if the current says nothing of force.</param>
internal sealed record ForceScale(double IdleA, double? NewtonsPerA)
{
    public static readonly string[] SettingNames = ["idle_amps", "newtons_per_amp"];

    /// <summary>About that of a standard hobby servo at the end of a finger.</summary>
    public static ForceScale Usual { get; } = new(0.2, 10);

    public ForceScale With(Settings settings) =>
        new(settings.Number("idle_amps", 0, 10) ?? IdleA, settings.Number("newtons_per_amp", 0.1, 200) ?? NewtonsPerA);

    /// <summary>For a sensor beside a plain servo. That takes its pulse once in 20 ms, and the reading is a mean over as long.</summary>
    public JointFeedback TellMean(double currentA, TimeSpan age) => Tell(currentA, age + TimeSpan.FromMilliseconds(40));

    /// <param name="currentA">Of either sign; NaN if there has been no reading.</param>
    public JointFeedback Tell(double currentA, TimeSpan age) =>
        new(age)
        {
            CurrentA = (float)Math.Abs(currentA),
            ForceN = (float?)(NewtonsPerA * (Math.Abs(currentA) <= IdleA ? 0 : Math.Abs(currentA))),
        };
}
