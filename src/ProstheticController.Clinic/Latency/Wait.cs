namespace ProstheticController.Clinic.Profiling;

/// <summary>Something that is timed outside the controller's threads.</summary>
internal sealed record WaitKind(string Name, string Help)
{
    public static WaitKind Transport { get; } =
        new("transport", "A window's last sample waits for its packet, and a radio's burst");

    public static WaitKind Command { get; } = new("command", "From a movement's first write until the limb has it");

    public static WaitKind Reply { get; } = new("reply", "From that write until the limb sends its reply");

    public static WaitKind Onset { get; } = new("onset", "From a contraction's start until the limb has its command");

    /// <summary>Those of the sensor's link and the limb's.</summary>
    public static IReadOnlyList<WaitKind> OfLinks { get; } = [Transport, Command, Reply];
}

/// <summary>One such wait, in instants of the machine's uptime.</summary>
internal readonly record struct Wait(WaitKind Kind, TimeSpan From, TimeSpan To)
{
    public TimeSpan Duration => To - From;
}
