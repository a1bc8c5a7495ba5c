using System.Globalization;
using System.Text;

namespace ProstheticController.Recordings.Edf;

/// <summary>One signal. A stored integer is mapped from the digital range to the physical one.</summary>
/// <param name="Samples">In each record.</param>
internal sealed record EdfSignal(
    string Label,
    string Transducer,
    string Unit,
    double PhysicalMin,
    double PhysicalMax,
    int DigitalMin,
    int DigitalMax,
    int Samples
)
{
    public const int LabelLength = 16;

    public bool IsAnnotations => Label is "EDF Annotations" or "BDF Annotations";

    /// <summary>A name that is too long for the label stands whole as the transducer.</summary>
    public string Name =>
        Label.Length >= LabelLength - 1 && Transducer.StartsWith(Label, StringComparison.Ordinal) ? Transducer : Label;

    /// <summary>Measuring from the middle of both ranges keeps whole counts whole.</summary>
    public double Physical(int digital) =>
        ((PhysicalMin + PhysicalMax) / 2)
        + (
            (digital - (((double)DigitalMin + DigitalMax) / 2))
            * (PhysicalMax - PhysicalMin)
            / ((double)DigitalMax - DigitalMin)
        );
}

/// <summary>The header of an EDF or BDF file, which differ only in their first bytes and the width of a sample.</summary>
/// <param name="Variant">Such as <c>BDF+C</c>; empty for the formats without annotations.</param>
internal sealed record EdfHeader(
    int SampleBytes,
    string Variant,
    long Records,
    double RecordS,
    IReadOnlyList<EdfSignal> Signals
)
{
    public const int BlockBytes = 256;

    /// <summary>Where the count of records stands.</summary>
    public const int RecordsOffset = 236;

    private static readonly int[] SignalFieldBytes = [EdfSignal.LabelLength, 80, 8, 8, 8, 8, 8, 80, 8, 32];

    private static readonly byte[] BdfMark = [0xFF, .. "BIOSEMI"u8];

    public int Bytes => BlockBytes * (1 + Signals.Count);

    public long RecordBytes => SampleBytes * Signals.Sum(signal => (long)signal.Samples);

    /// <summary>A CSV file too may begin with a zero and spaces, but it has a line break soon after.</summary>
    public static bool Begins(ReadOnlySpan<byte> head) =>
        head.StartsWith(BdfMark) || (head.StartsWith("0       "u8) && !head.ContainsAny("\r\n"u8));

    /// <summary>Counts the whole records that are there, as a file that is still being written needs.</summary>
    /// <param name="note">Told if the file ends before its header says.</param>
    /// <exception cref="InputException">It is damaged, or has no samples.</exception>
    public static EdfHeader Read(Stream file, string path, Action<string>? note = null)
    {
        InputException Damaged(string cause) =>
            new($"{path}: is a damaged EDF or BDF file: {cause}", "copy or export it again");
        string Take(long bytes)
        {
            byte[] text = new byte[
                file.Length - file.Position >= bytes ? bytes : throw Damaged("its header is cut short")
            ];
            file.ReadExactly(text);
            return Encoding.Latin1.GetString(text);
        }

        double Number(string field, string name, double least, double most) =>
            double.TryParse(
                field.Replace(',', '.').Trim(' ', '\0'),
                NumberStyles.Float,
                CultureInfo.InvariantCulture,
                out double number
            )
            && number >= least
            && number <= most
                ? number
                : throw Damaged($"its {name} is {InputException.Quote(field.Trim())}");

        string top = Take(BlockBytes);
        int count = (int)Number(top[252..], "number of signals", 1, 9999);
        Limits.Require(count, Limits.Columns, path, "signals");
        string[][] fields =
        [
            .. SignalFieldBytes.Select(bytes =>
                Take(count * bytes).Chunk(bytes).Select(field => new string(field).Trim(' ', '\0')).ToArray()
            ),
        ];
        EdfSignal[] signals =
        [
            .. Enumerable
                .Range(0, count)
                .Select(at => new EdfSignal(
                    fields[0][at],
                    fields[1][at],
                    fields[2][at].Replace("Âµ", "µ").Replace("Î¼", "µ"),
                    Number(fields[3][at], "physical minimum", -1e30, 1e30),
                    Number(fields[4][at], "physical maximum", -1e30, 1e30),
                    (int)Number(fields[5][at], "digital minimum", -1e8, 1e8),
                    (int)Number(fields[6][at], "digital maximum", -1e8, 1e8),
                    (int)Number(fields[8][at], "number of samples in a record", 1, 1e8)
                )),
        ];

        if (signals.All(signal => signal.IsAnnotations))
        {
            throw new InputException(
                $"{path}: holds annotations and no signals",
                "give the file with the recording that they belong to"
            );
        }

        var header = new EdfHeader(
            top[0] == 0xFF ? 3 : 2,
            top[195] == '+' ? top[192..197] : "",
            0,
            Number(top[244..252], "record's duration", 1e-7, 1e6),
            signals
        );
        Limits.Require(header.RecordBytes, Limits.RecordBytes, path, "bytes in a record");
        (double promised, long present) = (
            Number(top[RecordsOffset..244], "number of records", -1, 1e8),
            (file.Length - header.Bytes) / header.RecordBytes
        );
        if (Number(top[184..192], "header's size", 0, 1e8) != header.Bytes)
        {
            throw Damaged($"its header's size does not suit {count} signals");
        }

        if (promised > present && present > 0)
        {
            note?.Invoke(
                $"{path}: ends early, with {present} of the {promised} records that its header promises; the whole ones are read"
            );
        }

        return present > 0 ? header with { Records = present }
            : promised > 0
                ? throw new InputException($"{path}: ends before its first record does", "copy or export it again")
            : throw new InputException($"{path}: has no samples", "record for longer");
    }

    /// <summary>It names nobody: EDF+ has X for whatever is not given.</summary>
    public byte[] ToBdf(DateTime start)
    {
        static string Field(object value, int bytes) =>
            string.Concat(
                    Convert.ToString(value, CultureInfo.InvariantCulture)!.Select(c => c is >= ' ' and <= '~' ? c : '_')
                )
                .PadRight(bytes)[..bytes];
        static string Plain(double number) => number.ToString("0.#######", CultureInfo.InvariantCulture);

        object[][] fields =
        [
            .. Signals.Select(each =>
                (object[])
                    [
                        each.Label,
                        each.Transducer,
                        each.Unit,
                        Plain(each.PhysicalMin),
                        Plain(each.PhysicalMax),
                        each.DigitalMin,
                        each.DigitalMax,
                        "",
                        each.Samples,
                        "",
                    ]
            ),
        ];
        string text =
            Field("X X X X", 80)
            + Field(
                $"Startdate {start.ToString("dd-MMM-yyyy", CultureInfo.InvariantCulture).ToUpperInvariant()} X X {BdfWriter.Maker}{BdfWriter.Version}",
                80
            )
            + start.ToString("dd.MM.yyHH.mm.ss", CultureInfo.InvariantCulture)
            + Field(Bytes, 8)
            + Field(Variant, 44)
            + Field(Records, 8)
            + Field(Plain(RecordS), 8)
            + Field(Signals.Count, 4)
            + string.Concat(
                SignalFieldBytes.SelectMany((bytes, field) => fields.Select(signal => Field(signal[field], bytes)))
            );
        return [.. BdfMark, .. Encoding.ASCII.GetBytes(text)];
    }
}
