using ProstheticController.Control.Feeling;
using ProstheticController.Control.Movement;

namespace ProstheticController.Simulation.Holding;

/// <summary>
/// The place in a simulated hand where a <see cref="Thing"/> lies. One is put there once the hand is open wide enough, and
/// so is a new one after it has broken. One thread uses it.
/// </summary>
internal sealed class Palm(Thing? first = null)
{
    public const string BrokenNews = "the object has broken; a new one comes when the hand opens";

    /// <summary>It is round, so each digit meets it this much later in the hand's closing than the one before.</summary>
    private const double Roundness = 0.015;

    /// <summary>The hand must be this much wider than the thing.</summary>
    private const double Clearance = 0.03;

    private Thing? _thing = first;
    private bool _isThere;

    /// <summary>That of the digit which presses hardest.</summary>
    public double ForceN { get; private set; }

    public bool IsBroken { get; private set; }

    /// <summary>Null while there is nothing to draw.</summary>
    public ObjectInHand? View =>
        _thing is { } thing && (_isThere || IsBroken)
            ? new(Math.Round(thing.Size, 3), ForceN > 0 && ForceN >= thing.SlipN, IsBroken)
            : null;

    public void Give(Thing? thing) => (_thing, _isThere, IsBroken, ForceN) = (thing, false, false, 0);

    public double ForceAt(int joint, double position) =>
        _isThere ? _thing!.Stiffness * Math.Max(0, position - SurfaceOf(joint)) : 0;

    /// <summary>How far a motor of this strength can close.</summary>
    public double ReachOf(int joint, double mostN) =>
        _isThere ? SurfaceOf(joint) + (mostN / _thing!.Stiffness) : double.PositiveInfinity;

    /// <summary>Takes the position of every joint that closes on it.</summary>
    public void Press(params IEnumerable<(int Joint, double Position)> digits)
    {
        if (_thing is not { } thing)
        {
            return;
        }

        _isThere |= digits.All(digit => digit.Position < SurfaceOf(digit.Joint) - Clearance);
        ForceN = digits.Max(digit => ForceAt(digit.Joint, digit.Position));
        IsBroken = _isThere ? ForceN > thing.BreakN : IsBroken;
        _isThere &= !IsBroken;
    }

    private double SurfaceOf(int joint) =>
        joint == Limb.Hand ? 1 - _thing!.Size
        : joint == Limb.ThumbTurn ? double.PositiveInfinity
        : GripShape.Shipped[0].At(joint, (float)(1 - _thing!.Size + (Roundness * Limb.Digits.IndexOf(joint))));
}
