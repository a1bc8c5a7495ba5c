namespace ProstheticController.Devices.GForce;

/// <summary>How long the driver waits. None of this delays a stop: the gate holds as soon as data grows stale.</summary>
internal sealed record GForceTiming
{
    /// <summary>The vendor's clients wait 1 to 3 s.</summary>
    public TimeSpan Reply { get; init; } = TimeSpan.FromSeconds(3);

    /// <summary>Without EMG, before connecting afresh. Under the 4 s in which the packet counter wraps.</summary>
    public TimeSpan Silence { get; init; } = TimeSpan.FromSeconds(2);

    public TimeSpan BatteryPeriod { get; init; } = TimeSpan.FromSeconds(30);

    /// <summary>For which <c>doctor</c> listens for armbands.</summary>
    public TimeSpan Scan { get; init; } = TimeSpan.FromSeconds(3);
}
