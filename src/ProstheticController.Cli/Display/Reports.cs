using System.CommandLine;
using System.Text;
using ProstheticController.Clinic.Evaluating;
using ProstheticController.Recordings;

namespace ProstheticController.Cli.Display;

/// <summary>Results as tables for the terminal, or as a page on the disk.</summary>
internal static class Reports
{
    public static string Text(string headline, IEnumerable<TextTable> tables) =>
        string.Join("\n\n", tables.Select(Aligned).Prepend(headline));

    /// <summary>Returns null if no page is asked for.</summary>
    /// <exception cref="InputException">It would overwrite another kind of file.</exception>
    public static string? PagePath(ParseResult parsed, Option<string> option) =>
        parsed.GetValue(option) is var path
        && (path is null || Path.GetExtension(path).ToLowerInvariant() is ".html" or ".htm")
            ? path
            : throw new InputException($"{path}: is no name for a web page", "end it with .html");

    public static void SavePage(string? path, Func<string> html)
    {
        if (path is not null)
        {
            UserFile.Save(path, stream => stream.Write(Encoding.UTF8.GetBytes(html())), ownerOnly: true);
        }
    }

    private static string Aligned(TextTable table)
    {
        int[] widths = [.. table.Rows[0].Select((_, column) => table.Rows.Max(row => row[column].Length))];
        string Line(string[] row) =>
            string.Join(
                "  ",
                row.Select((cell, column) => column == 0 ? cell.PadRight(widths[0]) : cell.PadLeft(widths[column]))
            );
        return string.Join('\n', table.Rows.Select(Line).Prepend(table.Title));
    }
}
