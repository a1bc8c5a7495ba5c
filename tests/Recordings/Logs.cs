using System.Globalization;

namespace ProstheticController.Tests.Recordings;

/// <summary>Made-up columns, and the text that other programs would make of them.</summary>
internal static class Logs
{
    public const int Rows = 600;

    /// <summary>Whole counts about a level, as an ADC gives them.</summary>
    public static double[] Emg(int seed, double level = 512, int rows = Rows)
    {
        var random = new Random(seed);
        return Column(_ => Math.Round(level + (40 * (random.NextDouble() + random.NextDouble() - 1))), rows);
    }

    public static double[] Column(Func<int, double> value, int rows = Rows) =>
        [.. Enumerable.Range(0, rows).Select(value)];

    public static string Table(params double[][] columns) =>
        Lines(
            row => string.Join(',', columns.Select(column => column[row].ToString("R", CultureInfo.InvariantCulture))),
            columns[0].Length
        );

    public static string Lines(Func<int, string> line, int rows = Rows) =>
        string.Concat(Enumerable.Range(0, rows).Select(row => $"{line(row)}\n"));

    /// <summary>As a reader gives them: frame after frame.</summary>
    public static float[] Frames(params double[][] columns) =>
        [.. Enumerable.Range(0, columns[0].Length).SelectMany(row => columns.Select(column => (float)column[row]))];
}
