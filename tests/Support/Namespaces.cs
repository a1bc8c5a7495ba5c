namespace ProstheticController.Tests.Support;

internal static class Namespaces
{
    /// <summary>The words that run a command with mounts of its own. The test is skipped where that is not allowed.</summary>
    public static string[] Unshare() => With("--mount");

    /// <summary>Likewise with a network of its own, which has nothing but loopback.</summary>
    public static string[] LoopbackOnly() =>
        [.. With("--net"), "sh", "-c", "PATH=$PATH:/sbin:/usr/sbin ip link set lo up && exec \"$@\"", "sh"];

    private static string[] With(string kind)
    {
        string[] words = ["unshare", kind, .. Environment.IsPrivilegedProcess ? [] : (string[])["--map-root-user"]];
        Skip.If(Child.Run([.. words, "true"]).ExitCode != 0, $"this system allows no unshare {kind}");
        return words;
    }
}
