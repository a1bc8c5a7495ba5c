using System.Globalization;
using ProstheticController.Recordings.Judging;
using ProstheticController.Signals;

namespace ProstheticController.Recordings.Csv;

internal enum LockstepLine
{
    Frame,

    /// <summary>An empty line: the writer now waits for an answer.</summary>
    Turn,
    End,
}

/// <summary>
/// Reads CSV from a program that waits for answers. So it never reads ahead, and knows columns by their names alone.
/// The dialect is fixed: a header, commas, decimal points, and no quotation marks.
/// </summary>
internal sealed class LockstepReader
{
    public const string Name = "standard input";
    private const int LongestLine = 1 << 16;

    private readonly TextReader _input;
    private readonly char[] _line = new char[LongestLine];
    private readonly ColumnPlan _plan;
    private readonly Range[] _cells;
    private readonly double _factor;
    private long _lineNumber;

    /// <param name="unit">The profile's, to which the EMG is brought.</param>
    /// <exception cref="InputException">There is no header, or it does not suit the profile.</exception>
    public LockstepReader(TextReader input, SensorLayout profile, Unit? unit, ReadOptions options)
    {
        _input = input;
        string[] names = TryReadLine(out ReadOnlySpan<char> header)
            ? header.ToString().Split(',', StringSplitOptions.TrimEntries)
            : [];
        if (names.All(name => name.Length == 0 || CsvRows.IsNumber(name)))
        {
            throw new InputException($"{Name}: has no header", "begin with the columns' names, such as emg1,emg2");
        }

        if (header.ContainsAny(";\t\r"))
        {
            throw new InputException(
                $"{Name}: its header has a semicolon, a tab or a carriage return",
                "put commas between the cells, and a line feed after each row"
            );
        }

        Limits.Require(names.Length, Limits.Columns, Name, "columns");
        _plan = new(Name, "CSV", ColumnNames.Judge(CsvHeader.Named(names, [])), options);
        new SensorLayout(Info.Channels.Count, Info.RateHz ?? profile.RateHz).RequireMatch(profile, Name);
        _plan.Report(Name, options.Note);
        if (Units.Doubt(Name, Info.Unit, unit) is { } doubt)
        {
            options.Note(doubt);
        }

        (_cells, _factor) = (new Range[names.Length + 1], Units.Factor(Info.Unit, unit));
    }

    public RecordingInfo Info => _plan.Info;

    private string Place => $"{Name}, line {_lineNumber}";

    /// <summary>Fills in as much of a frame as there is room for. An empty cell or NaN is a lost sample.</summary>
    /// <exception cref="InputException">The line is no row of numbers under the header.</exception>
    public LockstepLine Read(Span<float> frame)
    {
        if (!TryReadLine(out ReadOnlySpan<char> line))
        {
            return LockstepLine.End;
        }

        if (line.IsEmpty)
        {
            return LockstepLine.Turn;
        }

        if (line.Split(_cells, ',', StringSplitOptions.TrimEntries) != _cells.Length - 1)
        {
            throw new InputException(
                $"{Place}: has {line.Count(',') + 1} columns, not {_cells.Length - 1}",
                "give a cell for each name in the header"
            );
        }

        for (int at = 0; at < frame.Length; at++)
        {
            double scale = _plan.Scales[at] * (at < Info.Channels.Count ? _factor : 1);
            frame[at] = (float)(scale * NumberIn(line[_cells[_plan.Taken[at].Index]]));
        }

        return LockstepLine.Frame;
    }

    private double NumberIn(ReadOnlySpan<char> cell) =>
        cell.IsEmpty ? double.NaN
        : double.TryParse(cell, NumberStyles.Float, CultureInfo.InvariantCulture, out double number) ? number
        : throw new InputException(
            $"{Place}: {InputException.Quote(cell)} is no number",
            "give one with a decimal point, or NaN for a lost sample"
        );

    private bool TryReadLine(out ReadOnlySpan<char> line)
    {
        _lineNumber++;
        (int length, int next) = (0, _input.Read());
        for (; next is not (-1 or '\n'); next = _input.Read())
        {
            if (length == LongestLine)
            {
                throw new InputException(
                    $"{Place}: is longer than the limit of {LongestLine:#,0} characters",
                    "end each row with a line break"
                );
            }

            _line[length++] = (char)next;
        }

        line = _line.AsSpan(0, length).Trim();
        return next != -1 || !line.IsEmpty;
    }
}
