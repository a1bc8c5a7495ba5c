using ProstheticController.Recordings.Csv.Layouts;

namespace ProstheticController.Recordings.Csv;

/// <summary>What a CSV recording's columns are, and which of its rows are samples.</summary>
/// <param name="FirstRow">How many rows stand above the samples.</param>
internal sealed record CsvTable(string Format, Column[] Columns, int FirstRow)
{
    /// <summary>Each returns null for a file that its program did not write.</summary>
    private static readonly Func<CsvTop, CsvTable?>[] Programs =
    [
        OpenSignals.Describe,
        OpenBci.Describe,
        LabChart.Describe,
        Noraxon.Describe,
        Vicon.Describe,
        EmgWorks.Describe,
        TrignoDiscover.Describe,
        BrainFlow.Describe,
    ];

    /// <summary>Each column has its own rate, and so its own length.</summary>
    public bool IsRagged { get; init; }

    /// <summary>Other tables may follow, each under a title.</summary>
    public bool EndsAtTitle { get; init; }

    /// <summary>Cells to the right of the columns belong to something else.</summary>
    public bool HasMargin { get; init; }

    public RowKinds Kinds { get; init; } = RowKinds.One;

    public static CsvTable Of(CsvTop top) =>
        Programs.Select(describe => describe(top)).FirstOrDefault(table => table is not null) ?? Plain(top);

    private static CsvTable Plain(CsvTop top)
    {
        RowKinds kinds = RowKinds.Of(top.Samples);
        Column[] columns =
        [
            .. CsvHeader
                .Columns(top, kinds.Width)
                .Select(column =>
                    column is { Name: "X" or "x", Unit: "" } ? column with { Meaning = Meaning.Unknown } : column
                ),
        ];
        return new("CSV", Remarks.Apply(kinds.Apply(columns), top), top.First) { Kinds = kinds };
    }
}
