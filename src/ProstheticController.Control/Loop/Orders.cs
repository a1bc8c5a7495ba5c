namespace ProstheticController.Control.Loop;

/// <summary>
/// All that has been ordered of the limb so far. It is replaced whole, so orders from several threads fall into one
/// sequence, and what they are told of it is what the control thread obeys.
/// </summary>
internal sealed record Orders
{
    public static Orders None { get; } = new();

    public bool IsStopped { get; private init; }

    /// <summary>How often it has been stopped from running. A stop is obeyed even if an arming follows at once.</summary>
    public int Stops { get; private init; }

    /// <summary>The latest order for the lock. Whole motions work that too, so each order is obeyed only once.</summary>
    public (int Number, bool Locks) Lock { get; private init; }

    /// <summary>The latest order for a grip, which is obeyed only once.</summary>
    public (int Number, string? Name) Grip { get; private init; }

    public int Switches { get; private init; }

    /// <summary>The latest request to open the hand, unless a stop or an order for the lock has come since.</summary>
    public TimeSpan? OpenAskedAt { get; private init; }

    /// <summary>When the latest buzz will have ended.</summary>
    public TimeSpan? ShakenUntil { get; private init; }

    public Orders Shake(TimeSpan until) => ShakenUntil > until ? this : this with { ShakenUntil = until };

    public Orders Stop() => SetLock(false) with { IsStopped = true, Stops = IsStopped ? Stops : Stops + 1 };

    public Orders Arm() => this with { IsStopped = false };

    public Orders SetLock(bool locks) => this with { Lock = (Lock.Number + 1, locks), OpenAskedAt = null };

    public Orders ChooseGrip(string name) => this with { Grip = (Grip.Number + 1, name) };

    public Orders SwitchJoint() => this with { Switches = Switches + 1 };

    /// <summary>A request to a stopped limb is dropped, so that it cannot act once the limb is armed.</summary>
    public Orders Open(TimeSpan now) => IsStopped ? this : this with { OpenAskedAt = now };
}
