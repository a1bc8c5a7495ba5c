using System.Diagnostics;
using System.Globalization;
using System.Text;

namespace ProstheticController.Tests.Devices.Board;

/// <summary>
/// Waits on what the real program does with an emulated board's pins. Each read and write is an event, which
/// <c>ioctl.c</c> logs with its time. So a press lasts as long as the program saw it last, however late either side runs.
/// </summary>
internal static class BoardEvents
{
    private const string Reads = "reads";
    private const string Writes = "log";

    /// <summary>It only ends a hung test, and measures nothing.</summary>
    private static readonly TimeSpan Patience = TimeSpan.FromSeconds(60);

    /// <summary>Drives an input, and returns once the program has read that level for so long.</summary>
    public static void Hold(this EmulatedBoard board, int pin, int level, double seconds)
    {
        board.Drive(pin, $"{level}");
        WaitForLevel(board, Reads, pin, level, seconds);
    }

    /// <summary>Returns once the program has written nothing but that level for so long, as it does the LED's at each poll.</summary>
    public static void WaitForOutput(this EmulatedBoard board, int pin, int level, double seconds = 0) =>
        WaitForLevel(board, Writes, pin, level, seconds);

    /// <summary>Looks again whenever the program has written something.</summary>
    public static void WaitUntil(this EmulatedBoard board, Func<bool> condition) =>
        Follow(board, Writes, _ => condition(), "the outputs never came to that");

    private static void WaitForLevel(EmulatedBoard board, string log, int pin, int level, double seconds)
    {
        double? sinceS = null;
        bool HasLasted(string line)
        {
            if (
                line.Split(' ') is not [var time, var path, var value]
                || !path.EndsWith($"/gpio/{pin}", StringComparison.Ordinal)
            )
            {
                return false;
            }

            double atS = double.Parse(time, CultureInfo.InvariantCulture);
            sinceS = value == $"{level}" ? sinceS ?? atS : null;
            return atS - sinceS >= seconds;
        }

        Follow(board, log, lines => lines.Any(HasLasted), $"pin {pin} was never {level} for {seconds} s");
    }

    /// <summary>Hands over the whole lines that are added to a log from now on, until they have shown enough.</summary>
    private static void Follow(EmulatedBoard board, string log, Func<string[], bool> isEnough, string failure)
    {
        using var file = new FileStream(board.Files[log], FileMode.OpenOrCreate, FileAccess.Read, FileShare.ReadWrite);
        file.Seek(0, SeekOrigin.End);
        using var reader = new StreamReader(file, Encoding.ASCII);

        // Not disposed, since the watcher may still be raising an event as it closes.
        var grown = new SemaphoreSlim(0);
        using var watcher = new FileSystemWatcher(board.Files.Folder, log);
        watcher.Changed += (_, _) => grown.Release();
        watcher.EnableRaisingEvents = true;

        var waited = Stopwatch.StartNew();
        string unfinished = "";
        while (waited.Elapsed < Patience)
        {
            string[] lines = (unfinished + reader.ReadToEnd()).Split('\n');
            unfinished = lines[^1];
            if (isEnough(lines[..^1]))
            {
                return;
            }

            grown.Wait(Patience);
        }

        Assert.Fail(failure);
    }
}
