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

    /// <summary>Nor may a test's <c>run</c> read or change the tuning of whoever runs the tests.</summary>
    [ModuleInitializer]
    internal static void HideTheUsersState()
    {
        DirectoryInfo home = Directory.CreateTempSubdirectory("prosthetic-test-state-");
        Environment.SetEnvironmentVariable("XDG_STATE_HOME", home.FullName);
        AppDomain.CurrentDomain.ProcessExit += (_, _) => home.Delete(recursive: true);
    }
}
