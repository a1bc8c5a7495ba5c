namespace ProstheticController.Simulation.Emulators.Trigno;

internal enum TrignoFault
{
    None,

    /// <summary>Every connection is dropped as soon as it is made.</summary>
    Disconnected,

    /// <summary>Connections stay open and commands are answered, but no data comes.</summary>
    Frozen,

    /// <summary>The sensors are out of range.</summary>
    Zeros,

    /// <summary>The stop trigger ends every acquisition.</summary>
    Stopped,
}
