using ProstheticController.Tests.Support;

namespace ProstheticController.Tests.Devices.Bridge;

/// <summary>What firmware-bridge builds, made once for the whole run.</summary>
internal static class Firmware
{
    private static readonly Lazy<Outcome> Build = new(() =>
        Child.Run("make", "-C", Repository.File("firmware-bridge"), "all", "test-programs", "CHANNELS=8")
    );

    public static string Vectors { get; } = Repository.File("firmware-bridge/tests/vectors.txt");

    public static string Built(string name)
    {
        Build.Value.Succeeded();
        return Repository.File($"artifacts/firmware/{name}");
    }

    public static string For(int channels)
    {
        Child.Run("make", "-C", Repository.File("firmware-bridge"), $"CHANNELS={channels}").Succeeded();
        return Built($"bridge-{channels}ch.elf");
    }

    public static byte[] Vector(string name) =>
        Convert.FromHexString(
            File.ReadLines(Vectors).Select(line => line.Split(' ')).Single(words => words[0] == name)[1]
        );
}
