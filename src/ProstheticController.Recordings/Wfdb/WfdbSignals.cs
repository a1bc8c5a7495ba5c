using System.Buffers.Binary;

namespace ProstheticController.Recordings.Wfdb;

/// <summary>A record in PhysioNet's WFDB format 16: a header, and files of 16-bit samples beside it.</summary>
internal sealed class WfdbSignals : ISignals
{
    private const short Missing = short.MinValue;

    private readonly WfdbHeader _header;

    private readonly List<(Stream Samples, long Offset, int[] Signals, byte[] Frame)> _files = [];

    public WfdbSignals(InputFile file, Action<string> note)
    {
        _header = WfdbHeader.Read(file);
        Columns = [.. _header.Signals.Select((signal, at) => new Column(at, signal.Name, signal.Unit, _header.RateHz))];
        try
        {
            foreach (var signals in _header.Signals.Index().GroupBy(signal => signal.Item.File))
            {
                string path = Path.Combine(Path.GetDirectoryName(file.Name) ?? "", signals.Key);
                Stream samples = File.Exists(path)
                    ? WatchedStream.Until(UserFile.OpenRead(path, "file of samples"), file.Cancel)
                    : throw new InputException(
                        $"{file.Name}: is a WFDB header, but its samples, {InputException.Quote(signals.Key)}, are not beside it",
                        "copy that file too"
                    );
                _files.Add(
                    (
                        samples,
                        signals.First().Item.Offset,
                        [.. signals.Select(signal => signal.Index)],
                        new byte[sizeof(short) * signals.Count()]
                    )
                );
            }

            long present = _files.Min(each => (each.Samples.Length - each.Offset) / each.Frame.Length);
            Frames =
                present > 0
                    ? Math.Min(present, _header.Frames ?? present)
                    : throw new InputException($"{file.Name}: its file of samples is empty", "copy it again");
            if (Frames < _header.Frames)
            {
                note(
                    $"{file.Name}: ends early, with {Frames} of the {_header.Frames} samples that it promises; those are read"
                );
            }
        }
        catch
        {
            Dispose();
            throw;
        }
    }

    public string Format => "WFDB";

    public Column[] Columns { get; }

    public long Frames { get; }

    public void Dispose() => _files.ForEach(file => file.Samples.Dispose());

    public void Read(long frame, Span<double> values)
    {
        foreach ((Stream samples, long offset, int[] signals, byte[] bytes) in _files)
        {
            if (frame == 0)
            {
                samples.Position = offset;
            }

            samples.ReadExactly(bytes);
            for (int at = 0; at < signals.Length; at++)
            {
                (short count, WfdbSignal signal) = (
                    BinaryPrimitives.ReadInt16LittleEndian(bytes.AsSpan(sizeof(short) * at)),
                    _header.Signals[signals[at]]
                );
                values[signals[at]] = count == Missing ? double.NaN : (count - signal.Baseline) / signal.Gain;
            }
        }
    }
}
