namespace ProstheticController.Tests.Support;

internal static class Namespaces
{
    /// <summary>The words that run a command with mounts of its own. The test is skipped where that is not allowed.</summary>
    public static string[] Unshare()
    {
        string[] words =
        [
            "unshare",
            "--mount",
            .. Environment.IsPrivilegedProcess ? [] : (string[])["--map-root-user"],
        ];
        Skip.If(Child.Run([.. words, "true"]).ExitCode != 0, "this system allows no mount namespace");
        return words;
    }
}
