using System.Globalization;
using System.Text.RegularExpressions;
using nietras.SeparatedValues;

namespace ProstheticController.Recordings.Csv;

/// <summary>The rows of a CSV file in any common dialect, trimmed, and without the empty ones or comments.</summary>
internal sealed partial class CsvRows : IDisposable
{
    private const int LongestNumber = 64;

    private readonly string _path;
    private readonly SepReader _reader;
    private readonly char _separator;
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
            "recording in CSV, EDF, BDF or MAT, or a trial list",
            out string head
        );
        _isCodePageGuessed = text.CurrentEncoding.IsSingleByte;
        _separator = GuessSeparator(head);
        try
        {
            _reader = Sep.New(_separator)
                .Reader(options =>
                    options with
                    {
                        HasHeader = false,
                        DisableColCountCheck = true,
                        Unescape = true,
                        Trim = SepTrim.All,
                    }
                )
                .From(text);
        }
        catch (Exception error) when (IsUnreadable(error))
        {
            text.Dispose();
            throw Unreadable(error);
        }
    }

    public int Count => _cells.Count;

    /// <summary>The file and line, to begin an error with.</summary>
    public string Place => $"{_path}, line {_line}";

    /// <summary>Cells past the end of the row are empty.</summary>
    public ReadOnlySpan<char> this[int cell] => cell < Count ? _reader.Current[_cells[cell]].Span.Trim() : [];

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
                bool blank = row[column].Span.IsWhiteSpace();
                empty &= blank;
                if (!blank || _separator != ' ')
                {
                    _cells.Add(column);
                }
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
        number = double.NaN;
        if (text.Length > LongestNumber)
        {
            return false;
        }

        Span<char> plain = stackalloc char[text.Length];
        text.Replace(plain, ',', '.');
        plain.Replace('−', '-');
        if (!double.TryParse(plain, NumberStyles.Float, CultureInfo.InvariantCulture, out number))
        {
            number = double.NaN;
            return text.TrimStart("+-").Equals("inf", StringComparison.OrdinalIgnoreCase);
        }

        if (text.IndexOfAny('.', ',') is >= 0 and int mark && text[mark] != _decimalMark)
        {
            _decimalMark =
                _decimalMark == default
                    ? text[mark]
                    : throw new InputException(
                        $"{Place}: {InputException.Quote(text)} has another decimal mark than the numbers before it; "
                            + "save the file with one decimal mark and no thousands separators"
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
        : throw new InputException($"{Place}: {what} is {InputException.Quote(this[cell])}; give a whole number");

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
        new($"{_path}: cannot be read as CSV; look for an unclosed quotation mark, or save it again", cause);

    /// <summary>The first candidate that most lines hold. The comma comes late, since it may be a decimal mark.</summary>
    private static char GuessSeparator(string head)
    {
        string[] lines = Quoted()
            .Replace(head, "x")
            .Split(['\r', '\n'], StringSplitOptions.RemoveEmptyEntries | StringSplitOptions.TrimEntries);
        bool Most(Func<string, bool> holds) => 2 * lines.Count(holds) > lines.Length;

        return Most(SpacedNumbers().IsMatch)
            ? ' '
            : ";\t|,".FirstOrDefault(
                separator => Most(line => line.Contains(separator)),
                Most(line => line.Contains(' ')) ? ' ' : ','
            );
    }

    [GeneratedRegex("\"[^\"]*\"")]
    private static partial Regex Quoted();

    [GeneratedRegex(@"^(?>[-+.,\deE]*\d)(?> +[-+.\d][-+.,\deE]*)+$")]
    private static partial Regex SpacedNumbers();
}
