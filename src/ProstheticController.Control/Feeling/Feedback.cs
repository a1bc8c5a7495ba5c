using System.Collections.Immutable;
using ProstheticController.Control.Movement;

namespace ProstheticController.Control.Feeling;

/// <summary>What a limb says of one joint. Whatever it cannot measure is null.</summary>
/// <param name="Age">Since it was measured.</param>
internal readonly record struct JointFeedback(TimeSpan Age)
{
    /// <summary>The age of a reading that has never come.</summary>
    public static readonly TimeSpan Never = TimeSpan.FromMinutes(1);

    /// <summary>Longer than a ROHand takes to report everything once.</summary>
    private static readonly TimeSpan StaleAfter = TimeSpan.FromMilliseconds(150);

    public float? Position { get; init; }

    public float? CurrentA { get; init; }

    /// <summary>With which it presses on something. No sensor of ours is calibrated.</summary>
    public float? ForceN { get; init; }

    /// <summary>0 for a cool motor, and 1 where its own protection may cut it off.</summary>
    public float? Heat { get; init; }

    /// <summary>The motor is driven, and cannot move.</summary>
    public bool IsStalled { get; init; }

    /// <summary>Where the joint had been sent when this reading first came.</summary>
    public float Sent { get; init; }

    /// <summary>It is fresh, and says nothing that no limb could. NaN fails every range.</summary>
    public bool IsSound =>
        Age >= TimeSpan.Zero
        && Age <= StaleAfter
        && Position is null or (>= -0.25f and <= 1.25f)
        && CurrentA is null or (>= 0 and <= 50)
        && ForceN is null or (>= 0 and <= 500)
        && Heat is null or (>= 0 and <= 3);
}

/// <summary>What a limb says of all its joints at once. A joint that can tell nothing is null, and the others never are.</summary>
internal sealed record Feedback(ImmutableArray<JointFeedback?> Joints)
{
    /// <summary>What a simulated hand has been given to hold.</summary>
    public ObjectInHand? Object { get; init; }

    public static Feedback Of(IEnumerable<(int Joint, JointFeedback Told)> joints)
    {
        var all = new JointFeedback?[Limb.Names.Length];
        foreach ((int joint, JointFeedback told) in joints)
        {
            all[joint] = told;
        }

        return new([.. all]);
    }
}

/// <summary>A simulated object, as it is drawn. Programs read these names.</summary>
/// <param name="Size">The share of the hand's opening that it takes.</param>
/// <param name="IsHeld">It is gripped firmly enough not to slip.</param>
internal sealed record ObjectInHand(double Size, bool IsHeld, bool IsBroken);

/// <summary>The newest feedback that a step has. The default is that of a limb which can tell nothing.</summary>
/// <param name="Waited">Since it was taken from the limb.</param>
internal readonly record struct Felt(Feedback? Feedback, TimeSpan Waited = default)
{
    /// <summary>With its whole age.</summary>
    public JointFeedback? this[int joint] =>
        Feedback?.Joints[joint] is { } told ? told with { Age = told.Age + Waited } : null;
}
