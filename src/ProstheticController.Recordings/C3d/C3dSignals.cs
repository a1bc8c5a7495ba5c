using ProstheticController.Signals;

namespace ProstheticController.Recordings.C3d;

/// <summary>The analogue channels of a C3D file. Each of its records has the markers, and then several instants of those.</summary>
internal sealed class C3dSignals : ISignals
{
    private const int WordsPerMarker = 4;

    private readonly Stream _stream;
    private readonly C3dProcessor _processor;
    private readonly byte[] _frame;
    private readonly (double Offset, double Scale)[] _scales;
    private readonly (long Start, long MarkerBytes, long Bytes, int Frames) _record;
    private readonly bool _isFloat;
    private readonly bool _isUnsigned;

    /// <exception cref="InputException">It is damaged, or has only markers.</exception>
    public C3dSignals(InputFile file, Action<string> note)
    {
        (byte[] head, var parameters) = (file.Head(), new C3dParameters(file));
        _processor = parameters.Processor;

        // The specification numbers the header's words from 1.
        int Word(int number) => (ushort)_processor.Integer(head.AsSpan(2 * (number - 1)));
        double Real(int number) => _processor.Real(head.AsSpan(2 * (number - 1)));
        (int markers, int analogues, int perRecord) = (Word(2), Word(3), Word(10));
        long channels = parameters.Count("ANALOG:USED") ?? analogues / Math.Max(1, perRecord);
        if (channels == 0 || analogues == 0)
        {
            throw new InputException(
                $"{file.Name}: is a C3D file with no analogue channels, and so no EMG",
                "export it with its analogue data"
            );
        }

        Limits.Require(channels, Limits.Columns, file.Name, "channels");
        perRecord = analogues % channels == 0 ? (int)(analogues / channels) : throw C3dParameters.Damaged(file);
        double rateHz = Math.Round(
            parameters.Numbers("ANALOG:RATE") is [> 0 and var stated, ..] ? stated : Real(11) * perRecord,
            3
        );
        if (rateHz is not (> 1e-3 and < 1e7) || Word(9) < 2)
        {
            throw C3dParameters.Damaged(file);
        }

        (_isFloat, _isUnsigned) = (Real(7) < 0, parameters.Texts("ANALOG:FORMAT") is ["UNSIGNED", ..]);
        long size = _isFloat ? sizeof(float) : sizeof(short);
        _record = (
            (Word(9) - 1L) * C3dParameters.BlockBytes,
            size * WordsPerMarker * markers,
            size * ((WordsPerMarker * markers) + analogues),
            perRecord
        );
        long present = (file.Length - _record.Start) / _record.Bytes;
        long promised = Word(5) < ushort.MaxValue ? Word(5) - Word(4) + 1 : LongCount(parameters) ?? present;
        Frames = Math.Min(present, promised) is > 0 and long records
            ? records * perRecord
            : throw new InputException($"{file.Name}: has no samples", "copy or export it again");
        if (present < promised)
        {
            note(
                $"{file.Name}: ends early, with {Frames} of the {promised * perRecord} samples that it promises; those are read"
            );
        }

        (Columns, _scales) = (Describe(parameters, (int)channels, rateHz), ScalesOf(parameters, (int)channels));
        (_frame, _stream) = (new byte[size * channels], file.Open());
    }

    public string Format => "C3D";

    public Column[] Columns { get; }

    public long Frames { get; }

    public void Read(long frame, Span<double> values)
    {
        if (frame % _record.Frames == 0)
        {
            _stream.Position = _record.Start + (frame / _record.Frames * _record.Bytes) + _record.MarkerBytes;
        }

        _stream.ReadExactly(_frame);
        for (int at = 0, size = _frame.Length / values.Length; at < values.Length; at++)
        {
            ReadOnlySpan<byte> one = _frame.AsSpan(at * size);
            double stored = _isFloat ? _processor.Real(one) : Signed(_processor.Integer(one));
            values[at] = (stored - _scales[at].Offset) * _scales[at].Scale;
        }
    }

    public void Dispose() => _stream.Dispose();

    /// <summary>The header cannot count beyond 65,535 records, and programs have two ways round that.</summary>
    private static long? LongCount(C3dParameters parameters)
    {
        long? Field(string name) => parameters.Count(name) + (parameters.Count(name, 1) << 16);
        return (Field("TRIAL:ACTUAL_END_FIELD") - Field("TRIAL:ACTUAL_START_FIELD") + 1)
            ?? parameters.Count("POINT:LONG_FRAMES");
    }

    private static Column[] Describe(C3dParameters parameters, int channels, double rateHz)
    {
        (string[] labels, string[] units) = (parameters.Texts("ANALOG:LABELS"), parameters.Texts("ANALOG:UNITS"));
        string[] descriptions = parameters.Texts("ANALOG:DESCRIPTIONS");
        double[] plates =
            parameters.Count("FORCE_PLATFORM:USED") > 0 ? parameters.Numbers("FORCE_PLATFORM:CHANNEL") : [];
        Column Channel(int at)
        {
            var column = new Column(
                at,
                labels.ElementAtOrDefault(at) ?? "",
                units.ElementAtOrDefault(at) ?? "",
                rateHz
            );
            bool isDescribedAsEmg =
                descriptions.ElementAtOrDefault(at)?.Contains("emg", StringComparison.OrdinalIgnoreCase) == true;
            return column.Meaning != Meaning.Unknown ? column
                : plates.Contains(at + 1) ? column with { Objection = new("belongs to a force plate") }
                : isDescribedAsEmg && Units.Named(column.Unit) is not null ? column with { Meaning = Meaning.Emg }
                : column;
        }

        return [.. Enumerable.Range(0, channels).Select(Channel)];
    }

    private (double Offset, double Scale)[] ScalesOf(C3dParameters parameters, int channels)
    {
        (double[] offsets, double[] scales) = (parameters.Numbers("ANALOG:OFFSET"), parameters.Numbers("ANALOG:SCALE"));
        double common = parameters.Numbers("ANALOG:GEN_SCALE").FirstOrDefault(1);
        return
        [
            .. Enumerable
                .Range(0, channels)
                .Select(at => (Signed(offsets.ElementAtOrDefault(at)), common * scales.Skip(at).FirstOrDefault(1))),
        ];
    }

    private double Signed(double word) => _isUnsigned && word < 0 ? word + (1 << 16) : word;
}
