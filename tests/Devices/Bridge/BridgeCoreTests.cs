using System.Text.RegularExpressions;
using ProstheticController.Tests.Support;

namespace ProstheticController.Tests.Devices.Bridge;

/// <summary>Runs each of the C core's own unit tests.</summary>
public sealed partial class BridgeCoreTests
{
    /// <summary>Read from the source, so that finding the tests needs no compiler.</summary>
    public static TheoryData<string> Names =>
        [
            .. Entry()
                .Matches(File.ReadAllText(Repository.File("firmware-bridge/tests/core_tests.c")))
                .Select(entry => entry.Groups[1].Value),
        ];

    [Theory]
    [MemberData(nameof(Names))]
    public void In_C(string name) => Child.Run(Firmware.Built("core-tests"), Firmware.Vectors, name).Succeeded();

    [GeneratedRegex(@"TEST\((\w+)\),")]
    private static partial Regex Entry();
}
