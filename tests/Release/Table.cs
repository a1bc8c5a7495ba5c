using System.Globalization;

namespace ProstheticController.Tests.Release;

/// <summary>CSV without quoted cells, to compare with what the release printed.</summary>
internal sealed class Table(string text)
{
    private readonly string[][] _lines =
    [
        .. text.Split('\n', StringSplitOptions.RemoveEmptyEntries).Select(line => line.Split(',')),
    ];

    public string[] Columns => _lines[0];

    /// <summary>New columns may only follow the released ones.</summary>
    public void AssertBeginsWithColumnsOf(Table released) =>
        Assert.Equal(released.Columns, Columns.Take(released.Columns.Length));

    /// <summary>Words must be the same, and numbers within the tolerance.</summary>
    public void AssertAgreesWith(Table released, IEnumerable<string> columns, double tolerance)
    {
        Assert.Equal(released._lines.Length, _lines.Length);
        foreach (string column in columns)
        {
            foreach ((int row, (string was, string now)) in released.Cells(column).Zip(Cells(column)).Index())
            {
                Assert.True(
                    was == now || Math.Abs(Number(was) - Number(now)) <= tolerance,
                    $"{column} in row {row + 1} is '{now}', and the release gave '{was}'"
                );
            }
        }
    }

    public double ShareAsIn(Table released, string column) =>
        released.Cells(column).Zip(Cells(column)).Average(cells => cells.First == cells.Second ? 1.0 : 0);

    private static double Number(string cell) =>
        double.TryParse(cell, CultureInfo.InvariantCulture, out double number) ? number : double.NaN;

    private IEnumerable<string> Cells(string column) => _lines.Skip(1).Select(cells => cells[Columns.IndexOf(column)]);
}
