using System.Buffers.Binary;
using NAudio.Wave;

namespace ProstheticController.Recordings.Wav;

/// <summary>A WAV file of integers or floats. Its values are left as they are stored, as SciPy gives them.</summary>
internal sealed class WavSignals : ISignals
{
    private const int SubFormatOffset = 6;

    private readonly Stream _stream;
    private readonly long _start;
    private readonly byte[] _frame;
    private readonly bool _isFloat;

    /// <exception cref="InputException">It is damaged or compressed.</exception>
    public WavSignals(InputFile file, Action<string> note)
    {
        (WaveFormat format, _start, long bytes) = Describe(file);
        WaveFormatEncoding encoding = format switch
        {
            WaveFormatExtensible extensible => extensible.ToStandardWaveFormat().Encoding,
            WaveFormatExtraData
            {
                Encoding: WaveFormatEncoding.Extensible,
                ExtraData: { Length: >= SubFormatOffset + 2 } extra
            } => (WaveFormatEncoding)BinaryPrimitives.ReadUInt16LittleEndian(extra.AsSpan(SubFormatOffset)),
            _ => format.Encoding,
        };
        _isFloat = encoding == WaveFormatEncoding.IeeeFloat;
        if (!_isFloat && encoding != WaveFormatEncoding.Pcm)
        {
            throw new InputException(
                $"{file.Name}: is a compressed WAV file, which is not read",
                "save it as PCM or as floats"
            );
        }

        Limits.Require(format.Channels, Limits.Columns, file.Name, "channels");
        int size = (format.BitsPerSample + 7) / 8;
        if (
            format is not { Channels: > 0, SampleRate: > 0 and < 10_000_000 }
            || format.BlockAlign != size * format.Channels
            || !(_isFloat ? size is 4 or 8 : size is >= 1 and <= 4)
        )
        {
            throw Damaged(file, null);
        }

        // A recorder that was interrupted leaves the length at zero, or at what it had hoped for.
        long present = file.Length - _start;
        Frames = (bytes == 0 ? present : Math.Min(bytes, present)) / format.BlockAlign;
        if (Frames <= 0)
        {
            throw new InputException($"{file.Name}: has no samples", "record it again");
        }

        if (bytes == 0 || bytes > present)
        {
            note(
                $"{file.Name}: its header has another length than the {Frames} samples that are there; those are read"
            );
        }

        Columns = [.. Enumerable.Range(0, format.Channels).Select(at => new Column(at, "", "", format.SampleRate))];
        (_frame, _stream) = (new byte[format.BlockAlign], file.Open());
    }

    public string Format => "WAV";

    public Column[] Columns { get; }

    public long Frames { get; }

    public static bool Begins(ReadOnlySpan<byte> head) =>
        head.Length >= 12 && (head.StartsWith("RIFF"u8) || head.StartsWith("RF64"u8)) && head[8..].StartsWith("WAVE"u8);

    public void Read(long frame, Span<double> values)
    {
        if (frame == 0)
        {
            _stream.Position = _start;
        }

        _stream.ReadExactly(_frame);
        for (int at = 0, size = _frame.Length / values.Length; at < values.Length; at++)
        {
            ReadOnlySpan<byte> one = _frame.AsSpan(at * size, size);
            values[at] = size switch
            {
                1 => one[0],
                2 => BinaryPrimitives.ReadInt16LittleEndian(one),
                3 => (one[0] << 8) | (one[1] << 16) | (one[2] << 24),
                4 when !_isFloat => BinaryPrimitives.ReadInt32LittleEndian(one),
                4 => BinaryPrimitives.ReadSingleLittleEndian(one),
                _ => BinaryPrimitives.ReadDoubleLittleEndian(one),
            };
        }
    }

    public void Dispose() => _stream.Dispose();

    /// <summary>The library throws plain exceptions for a damaged file.</summary>
    private static (WaveFormat Format, long Start, long Bytes) Describe(InputFile file)
    {
        using Stream stream = file.Open();
        try
        {
            using var wave = new WaveFileReader(stream);
            wave.Position = 0;

            // The library shortens the length to what is there, and the user is to be told. RF64 has its length elsewhere.
            (long start, byte[] stated) = (stream.Position, new byte[sizeof(uint)]);
            file.ReadAt(start - stated.Length, stated);
            uint bytes = BinaryPrimitives.ReadUInt32LittleEndian(stated);
            return (wave.WaveFormat, start, bytes == uint.MaxValue ? wave.Length : bytes);
        }
        catch (Exception error) when (error is not OperationCanceledException)
        {
            throw Damaged(file, error);
        }
    }

    private static InputException Damaged(InputFile file, Exception? cause) =>
        new($"{file.Name}: is a WAV file whose header is damaged", "copy or export it again", cause);
}
