namespace ProstheticController.Tests.Support;

internal static class Repository
{
    public static string Root { get; } = FindRoot();

    public static string File(string path) => Path.Combine(Root, path);

    /// <summary>A path among the public recordings. Without them, the test is skipped.</summary>
    public static string Data(string path)
    {
        string? folder = Environment.GetEnvironmentVariable("EMG_DATA");
        Skip.If(string.IsNullOrEmpty(folder), "EMG_DATA does not name a folder of recordings");
        return Path.Combine(folder, path);
    }

    private static string FindRoot()
    {
        var folder = new DirectoryInfo(AppContext.BaseDirectory);
        while (!System.IO.File.Exists(Path.Combine(folder.FullName, "ProstheticController.sln")))
        {
            folder = folder.Parent!;
        }

        return folder.FullName;
    }
}
