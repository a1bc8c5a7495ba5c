namespace ProstheticController.Simulation.Emulators.GForce;

/// <summary>Ways in which firmware and radio links differ from the best case.</summary>
internal sealed record ArmbandQuirks
{
    public string Name { get; init; } = "gForcePro+";

    public string Model { get; init; } = "gForcePro+";

    /// <summary>A notification holds three bytes less. Longer packets go in fragments.</summary>
    public int Mtu { get; init; } = 247;

    /// <summary>Gives the status with which a request is turned down, or null to carry it out.</summary>
    public Func<byte[], byte?> Refuses { get; init; } = _ => null;

    /// <summary>Whether a request gets no reply at all.</summary>
    public Func<byte[], bool> Ignores { get; init; } = _ => false;

    /// <inheritdoc cref="Bluetooth.IPeripheral.AskedInterval"/>
    public TimeSpan? AskedInterval { get; init; }

    /// <summary>It agrees to 12 bits, and stays at 8.</summary>
    public bool IsStuckAt8Bits { get; init; }

    /// <summary>Whether a data notification, numbered from 0, is lost on the way.</summary>
    public Func<long, bool> Loses { get; init; } = _ => false;
}
