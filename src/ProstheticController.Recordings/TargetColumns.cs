using System.Text.RegularExpressions;

namespace ProstheticController.Recordings;

/// <summary>The columns named <c>target:DOF</c>, in a recording or a trial list.</summary>
internal sealed partial class TargetColumns
{
    private readonly int[] _columns;

    public TargetColumns(string[] header)
    {
        (int Index, Match Item)[] found =
        [
            .. header.Select(name => Name().Match(name)).Index().Where(each => each.Item.Success),
        ];
        _columns = [.. found.Select(each => each.Index)];
        Dofs = [.. found.Select(each => each.Item.Groups[1].Value.ToLowerInvariant())];
    }

    public string[] Dofs { get; }

    public IEnumerable<float> Read(CsvRows rows) =>
        _columns.Select(column =>
            rows.TryNumber(column, out double target) && Math.Abs(target) < 1e15
                ? (float)target
                : throw new InputException(
                    $"{rows.Place}, column {column + 1}: the target is {InputException.Quote(rows[column])}; give a number"
                )
        );

    [GeneratedRegex(@"^target\s*:\s*(.+)$", RegexOptions.IgnoreCase)]
    private static partial Regex Name();
}
