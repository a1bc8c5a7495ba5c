using System.Globalization;
using System.Text.RegularExpressions;
using nietras.SeparatedValues;
using ProstheticController.Recordings.Csv.Layouts;

namespace ProstheticController.Recordings.Csv;

/// <summary>The rows of a CSV file in any common dialect, trimmed, and without the empty ones or comments.</summary>
internal sealed partial class CsvRows : IDisposable
{
    private const int LongestNumber = 64;

    private readonly string _path;
    private readonly SepReader _reader;
    private readonly CountedText _text;
    private readonly bool _hasMonitorTimes;
    private readonly bool _isCodePageGuessed;
    private readonly List<int> _cells = [];
    private char _decimalMark;
    private long _line;

    public CsvRows(InputFile file)
    {
        _path = file.Name;
        StreamReader text = UserFile.ReadText(
            file.Open(),
            file.Name,
            $"recording in {FileFormats.Names}, or a trial list",
            out string head
        );
        _isCodePageGuessed = text.CurrentEncoding.IsSingleByte;
        string[] lines = head.Split(
            ['\r', '\n'],
            StringSplitOptions.RemoveEmptyEntries | StringSplitOptions.TrimEntries
        );
        Comments = [.. lines.TakeWhile(line => !char.IsAsciiDigit(line[0])).Where(line => line[0] is '#' or '%')];
        _hasMonitorTimes = Most(lines, ArduinoMonitor.HasTimes);
        lines = _hasMonitorTimes ? [.. lines.Select(ArduinoMonitor.WithoutTime)] : lines;
        PairNames = Most(lines, ArduinoMonitor.HasNames)
            ? ArduinoMonitor.NamesIn(lines.Where(ArduinoMonitor.HasNames).Take(9).MaxBy(line => line.Length)!)
            : null;
        Separator = GuessSeparator(_hasMonitorTimes ? string.Join('\n', lines) : head);
        _text = new CountedText(text);
        try
        {
            _reader = Sep.New(Separator)
                .Reader(options =>
                    options with
                    {
                        HasHeader = false,
                        DisableColCountCheck = true,
                        Unescape = true,
                        Trim = SepTrim.All,
                    }
                )
                .From(_text);
        }
        catch (Exception error) when (IsUnreadable(error))
        {
            text.Dispose();
            throw Unreadable(error);
        }
    }

    public int Count => _cells.Count;

    public char Separator { get; }

    /// <summary>The whole lines at the top that begin with # or %.</summary>
    public string[] Comments { get; }

    /// <summary>Null unless the cells are pairs such as <c>flexor:482</c>.</summary>
    public string[]? PairNames { get; }

    /// <summary>It is the last row, and no line break follows it.</summary>
    public bool IsUnended => _line == _text.UnendedLine;

    /// <summary>The file and line, to begin an error with.</summary>
    public string Place => $"{_path}, line {_line}";

    /// <summary>Cells past the end of the row are empty.</summary>
    public ReadOnlySpan<char> this[int cell]
    {
        get
        {
            ReadOnlySpan<char> text = cell < Count ? _reader.Current[_cells[cell]].Span.Trim() : [];
            text = _hasMonitorTimes && cell == 0 ? ArduinoMonitor.WithoutTime(text) : text;
            return PairNames is null ? text : ArduinoMonitor.WithoutName(text);
        }
    }

    /// <summary>Whichever decimal mark it has.</summary>
    public static bool TryNumber(ReadOnlySpan<char> text, out double number)
    {
        number = double.NaN;
        if (text.Length > LongestNumber)
        {
            return false;
        }

        Span<char> plain = stackalloc char[text.Length];
        text.Replace(plain, ',', '.');
        plain.Replace('−', '-');
        if (double.TryParse(plain, NumberStyles.Float, CultureInfo.InvariantCulture, out number))
        {
            return true;
        }

        number = double.NaN;
        return text.TrimStart("+-").Equals("inf", StringComparison.OrdinalIgnoreCase);
    }

    public static bool IsNumber(string text) => TryNumber(text, out _);

    /// <summary>It is empty, or what a database, a spreadsheet, R or Python writes for a missing value.</summary>
    public static bool IsLost(ReadOnlySpan<char> text) => text.IsEmpty || LostWord().IsMatch(text);

    /// <summary>It could stand in a column of samples.</summary>
    public static bool IsReading(string text) => IsNumber(text) || LostWord().IsMatch(text);

    /// <summary>For a file whose words matter, tells the user if they may have been misread.</summary>
    public void ReportCodePage(Action<string> note)
    {
        if (_isCodePageGuessed)
        {
            note($"{_path}: is not UTF-8, and was read as Windows-1252; if its labels look wrong, save it as UTF-8");
        }
    }

    public bool MoveNext()
    {
        _cells.Clear();
        while (Advance())
        {
            // The library misnumbers the first row when there is no header.
            _line = _line == 0 ? 1 : _reader.Current.LineNumberFrom;
            SepReader.Row row = _reader.Current;
            Limits.Require(row.ColCount, Limits.Columns, _path, "columns");
            bool empty = true;
            for (int column = 0; column < row.ColCount; column++)
            {
                if (column > 0 && row[column].Span.StartsWith(LabChart.CommentMark))
                {
                    break;
                }

                bool blank = row[column].Span.IsWhiteSpace();
                empty &= blank;
                if (Separator != ' ' || !(blank || (PairNames is not null && row[column].Span.EndsWith(':'))))
                {
                    _cells.Add(column);
                }
            }

            if (_hasMonitorTimes)
            {
                _cells.RemoveRange(0, Count > 1 && row[_cells[1]].Span is ArduinoMonitor.Arrow ? 2 : 0);
                empty = !HasCellsFrom(0);
            }

            if (!empty && this[0] is not ['#', ' ', ..])
            {
                return true;
            }

            _cells.Clear();
        }

        return false;
    }

    /// <summary>The row as text, without the empty cells at its end.</summary>
    public string[] ToArray() =>
        [
            .. Enumerable
                .Range(0, Count)
                .Select(cell => this[cell].ToString())
                .Reverse()
                .SkipWhile(text => text.Length == 0)
                .Reverse(),
        ];

    /// <summary>Takes a decimal point or a decimal comma, but not both in one file: one would mark thousands.</summary>
    public bool TryNumber(int cell, out double number)
    {
        ReadOnlySpan<char> text = this[cell];
        if (!TryNumber(text, out number))
        {
            return false;
        }

        if (text.IndexOfAny('.', ',') is >= 0 and int mark && text[mark] != _decimalMark)
        {
            _decimalMark =
                _decimalMark == default
                    ? text[mark]
                    : throw new InputException(
                        $"{Place}: {InputException.Quote(text)} has another decimal mark than the numbers before it",
                        "save the file with one decimal mark and no thousands separators"
                    );
        }

        return true;
    }

    /// <summary>Returns null for an empty cell.</summary>
    /// <exception cref="InputException">It holds anything but a whole number.</exception>
    public int? Whole(int cell, string what) =>
        this[cell].IsEmpty ? null
        : TryNumber(cell, out double number) && double.IsInteger(number) && Math.Abs(number) < int.MaxValue
            ? (int)number
        : throw new InputException($"{Place}: {what} is {InputException.Quote(this[cell])}", "give a whole number");

    public bool HasCellsFrom(int first)
    {
        for (int cell = first; cell < Count; cell++)
        {
            if (!this[cell].IsEmpty)
            {
                return true;
            }
        }

        return false;
    }

    public void Dispose() => _reader.Dispose();

    private bool Advance()
    {
        try
        {
            return _reader.MoveNext();
        }
        catch (Exception error) when (IsUnreadable(error))
        {
            throw Unreadable(error);
        }
    }

    private static bool IsUnreadable(Exception error) =>
        error is NotSupportedException or InvalidDataException or IOException;

    private InputException Unreadable(Exception cause) =>
        new($"{_path}: cannot be read as CSV", "look for an unclosed quotation mark, or save it again", cause);

    /// <summary>The first candidate that most lines hold. The comma comes late, since it may be a decimal mark.</summary>
    private static char GuessSeparator(string head)
    {
        string[] lines = Quoted()
            .Replace(head, "x")
            .Split(['\r', '\n'], StringSplitOptions.RemoveEmptyEntries | StringSplitOptions.TrimEntries);
        lines = lines.Any(line => line[0] is not ('#' or '%'))
            ? [.. lines.Where(line => line[0] is not ('#' or '%'))]
            : lines;
        return Most(lines, SpacedNumbers().IsMatch)
            ? ' '
            : ";\t|,".FirstOrDefault(
                separator => Most(lines, line => line.Contains(separator)),
                Most(lines, line => line.Contains(' ')) ? ' ' : ','
            );
    }

    private static bool Most(string[] lines, Func<string, bool> holds) => 2 * lines.Count(holds) > lines.Length;

    [GeneratedRegex(
        @"^(null|none|nil|n/?a|<na>|\\N|missing|#(n/a|nv|null!|num!|value!|div/0!)|-?nan\(ind\)|-?1\.#(ind|qnan)0*)$",
        RegexOptions.IgnoreCase
    )]
    private static partial Regex LostWord();

    [GeneratedRegex("\"[^\"]*\"")]
    private static partial Regex Quoted();

    [GeneratedRegex(@"^(?>[-+.,\deE]*\d)(?> +[-+.\d][-+.,\deE]*)+$")]
    private static partial Regex SpacedNumbers();
}
