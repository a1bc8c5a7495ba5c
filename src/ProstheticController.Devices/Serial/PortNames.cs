namespace ProstheticController.Devices.Serial;

/// <summary>
/// The names that udev gives USB serial ports. One by id follows its adapter to any socket, but adapters with no serial
/// number, such as the CH340 of a cloned Nano, all claim the same one. One by path names the socket.
/// </summary>
internal static class PortNames
{
    private const string ById = "/dev/serial/by-id";
    private const string ByPath = "/dev/serial/by-path";

    /// <summary>What a name by id is made of.</summary>
    private static readonly string[] Attributes = ["idVendor", "idProduct", "manufacturer", "product", "serial"];

    /// <summary>For each port, a name that stays its own when it is plugged in again.</summary>
    public static string[] Lasting() =>
        [
            .. LinksIn(ById)
                .SelectMany(name => Claimants(name) is [_, _, ..] paths ? paths : [name])
                .Concat(Nameless())
                .Distinct()
                .Order(StringComparer.Ordinal),
        ];

    /// <summary>The device that a name leads to.</summary>
    public static string Resolve(string path) =>
        Path.GetFullPath(
            (Path.Exists(path) ? File.ResolveLinkTarget(path, returnFinalTarget: true)?.FullName : null) ?? path
        );

    /// <summary>Finds names that may lead to another device than the one that is meant.</summary>
    public static IEnumerable<Finding> Examine(IEnumerable<(string Kind, string Path)> uses)
    {
        foreach (var port in uses.Where(use => File.Exists(use.Path)).GroupBy(use => Resolve(use.Path)))
        {
            foreach (string name in port.Select(use => use.Path).Distinct().Intersect(LinksIn(ById)))
            {
                if (Claimants(name) is [_, _, ..] paths)
                {
                    yield return new(
                        "port",
                        $"{name}: {paths.Length} adapters have this name, and it may lead to any of them; name the socket instead, as {string.Join(" or ", paths)}",
                        IsProblem: true
                    );
                }
            }

            if (port.Select(use => use.Kind).Distinct().ToArray() is [_, _, ..] kinds)
            {
                yield return new(
                    "port",
                    $"{string.Join(" and ", kinds)} are both given {port.Key}; give each its own port, by a name in {ByPath}",
                    IsProblem: true
                );
            }
        }
    }

    /// <summary>By their paths, the port that has a name by id and those that lost that name to it.</summary>
    private static string[] Claimants(string name)
    {
        (string owner, string[] nameless) = (Resolve(name), Nameless());
        return
        [
            .. UsbPaths()
                .Where(path =>
                    Resolve(path) == owner || (nameless.Contains(path) && IdOf(Resolve(path)) == IdOf(owner))
                ),
        ];
    }

    private static string[] Nameless() => [.. UsbPaths().ExceptBy(LinksIn(ById).Select(Resolve), Resolve)];

    /// <summary>One for each port, though a newer udev makes two.</summary>
    private static IEnumerable<string> UsbPaths() =>
        LinksIn(ByPath).Where(path => path.Contains("-usb", StringComparison.Ordinal)).DistinctBy(Resolve);

    private static string[] LinksIn(string folder) =>
        Directory.Exists(folder) ? [.. Directory.GetFiles(folder).Order(StringComparer.Ordinal)] : [];

    /// <summary>Null if the kernel does not say.</summary>
    private static string? IdOf(string device)
    {
        string? usb = Resolve($"/sys/class/tty/{Path.GetFileName(device)}");
        while (usb is not null && !File.Exists(Path.Combine(usb, Attributes[0])))
        {
            usb = Path.GetDirectoryName(usb);
        }

        return usb is null
            ? null
            : string.Concat(
                Attributes.Select(name => Path.Combine(usb, name)).Where(File.Exists).Select(File.ReadAllText)
            );
    }
}
