namespace ProstheticController.Simulation.Emulators;

/// <summary>Stands in for a device, on the transport of the real one, from when it is made until it is disposed.</summary>
public interface IEmulator : IDisposable
{
    /// <summary>A shell command that runs the controller against it, such as <c>prosthetic run --source …</c>.</summary>
    string RunCommand { get; }
}

/// <param name="Emg">What a sensor sends. A limb has no use for it.</param>
/// <param name="At">Where to serve: a loopback port, or the path of a socket or of a link to a pty. If null, it chooses.</param>
/// <param name="Log">Told, from any thread, of what a user would like to see happen.</param>
public sealed record EmulatorOptions(EmulatedEmg Emg, string? At = null, Action<string>? Log = null)
{
    /// <summary>What a hand is given to hold.</summary>
    internal Holding.Thing? Thing { get; init; }

    /// <summary>Where a limb notes when its motors get new orders.</summary>
    internal OrderLog? Orders { get; init; }
}
