namespace ProstheticController.Devices.Bluetooth;

/// <summary>How long an armband's driver waits. None of this delays a stop: the gate holds as soon as data grows stale.</summary>
internal sealed record BandTiming
{
    /// <summary>The gForce's own clients wait 1 to 3 s.</summary>
    public TimeSpan Reply { get; init; } = TimeSpan.FromSeconds(3);

    /// <summary>Without EMG, before connecting afresh. Under the 4 s in which a gForce's packet counter wraps.</summary>
    public TimeSpan Silence { get; init; } = TimeSpan.FromSeconds(2);

    /// <summary>BlueZ itself waits for the kernel's 40 s.</summary>
    public TimeSpan Connect { get; init; } = TimeSpan.FromSeconds(20);

    /// <summary>Against which the rate is measured.</summary>
    public TimeProvider Clock { get; init; } = TimeProvider.System;

    public TimeSpan BatteryPeriod { get; init; } = TimeSpan.FromSeconds(30);

    /// <summary>For which <c>doctor</c> listens for armbands.</summary>
    public TimeSpan Scan { get; init; } = TimeSpan.FromSeconds(3);
}
