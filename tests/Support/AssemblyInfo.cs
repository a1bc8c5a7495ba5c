using System.Runtime.CompilerServices;

// Several tests run the real threads at their real pace, which a busy neighbour would turn into holding.
[assembly: CollectionBehavior(DisableTestParallelization = true)]

namespace ProstheticController.Tests.Support;

internal static class AssemblyInfo
{
    /// <summary>Any <c>doctor</c> looks for armbands, and no test may do so through this machine's own Bluetooth.</summary>
    [ModuleInitializer]
    internal static void HideTheSystemBus() =>
        Environment.SetEnvironmentVariable(
            "DBUS_SYSTEM_BUS_ADDRESS",
            $"unix:path={Path.Combine(Path.GetTempPath(), $"prosthetic-no-bus-{Guid.NewGuid():N}")}"
        );
}
