using System.Text.RegularExpressions;
using ProstheticController.Recordings.Judging;

namespace ProstheticController.Recordings.Csv.Layouts;

/// <summary>The OpenBCI GUI's text. A counter comes first, and then the channels, in µV. Before version 5 the columns have no names.</summary>
internal static partial class OpenBci
{
    public static CsvTable? Describe(CsvTop top)
    {
        if (top.Comments is not [var title, ..] || !title.Contains("OpenBCI Raw", StringComparison.OrdinalIgnoreCase))
        {
            return null;
        }

        int width = RowKinds.Of(top.Samples).Width;
        string[] names = top.Above is [.., { Cells: [not ['%', ..], _, ..] cells }] ? cells : [];
        int channels =
            names.Count(IsExg) is > 0 and int named ? named
            : top.Comments.Select(line => Channels().Match(line)).FirstOrDefault(line => line.Success) is { } stated
                ? int.Parse(stated.Groups[1].Value, provider: null)
            : ChannelsAmong(top.Samples[0]);
        double? rateHz = Remarks.RateIn(top.Comments);
        bool IsChannel(Column column) =>
            names.Any(IsExg) ? IsExg(column.Name) : column.Index >= 1 && column.Index <= channels;
        return channels == 0
            ? null
            : new(
                "OpenBCI text",
                [
                    .. CsvHeader
                        .Named(names, [], width)
                        .Select(column =>
                            IsChannel(column)
                                ? column with
                                {
                                    Meaning = Meaning.Emg,
                                    Unit = "uV",
                                    RateHz = rateHz,
                                }
                                // Its times are those of arrival, and repeat for each packet.
                                : column with
                                {
                                    Meaning = column.MayBeEmg ? column.Meaning : Meaning.Other,
                                    Objection = Objection.OfTheLayout,
                                }
                        ),
                ],
                top.First
            );
    }

    /// <summary>The oldest versions do not say. Between the counter and any times are a board's channels, and up to three other inputs.</summary>
    private static int ChannelsAmong(TextRow sample) =>
        sample
            .Cells.Skip(1)
            .TakeWhile(cell => CsvRows.TryNumber(cell, out double value) && !(value > 1e9))
            .Count() switch
        {
            >= 16 => 16,
            >= 8 => 8,
            >= 4 => 4,
            _ => 0,
        };

    private static bool IsExg(string name) => name.StartsWith("EXG", StringComparison.OrdinalIgnoreCase);

    [GeneratedRegex("Number of channels *= *([0-9]{1,3})", RegexOptions.IgnoreCase)]
    private static partial Regex Channels();
}
