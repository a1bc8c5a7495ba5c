using ProstheticController.Devices.Serial;
using ProstheticController.Signals;

namespace ProstheticController.Devices.SerialText;

/// <summary>What two seconds of a board's samples show.</summary>
/// <param name="Samples">The numbers of each line, or null for one that was damaged.</param>
internal sealed record SerialProbe(
    SerialAddress Address,
    NumberLine Pattern,
    IReadOnlyList<float[]?> Samples,
    long Bytes,
    TimeSpan Duration
)
{
    /// <summary>Opening the port resets an Arduino, whose bootloader then waits for up to two seconds.</summary>
    public static readonly TimeSpan BootPatience = TimeSpan.FromSeconds(5);

    private const int BitsPerByte = 10;
    private static readonly TimeSpan Listening = TimeSpan.FromSeconds(2);

    /// <summary>An adapter may begin with a backlog, which would pass for a higher rate.</summary>
    private static readonly TimeSpan Settling = TimeSpan.FromMilliseconds(200);

    public delegate ReadOnlySpan<byte> Port(TimeSpan timeout);

    public double RateHz => Samples.Count / Duration.TotalSeconds;

    public double DamagedShare => (double)Samples.Count(sample => sample is null) / Samples.Count;

    /// <summary>The share of the baud rate that is in use. A board with USB of its own can go over 1.</summary>
    public double LineLoad => BitsPerByte * Bytes / Duration.TotalSeconds / Address.Baud;

    /// <exception cref="IOException">The port cannot be read, or no samples come.</exception>
    public static SerialProbe Take(SerialAddress address, CancellationToken cancel)
    {
        using var port = new Tty(address.Path, address.Baud, cancel);
        return Take(address, port.Read, TimeProvider.System);
    }

    public static SerialProbe Take(SerialAddress address, Port port, TimeProvider time)
    {
        var reader = new SampleReader(address, time);
        (List<float[]?> samples, long bytes, NumberLine? pattern) = ([], 0, null);
        long openedAt = time.GetTimestamp();
        (long foundAt, long countedFrom) = (openedAt, openedAt);
        while (time.GetElapsedTime(openedAt) < BootPatience + (pattern is null ? default : 2 * Listening))
        {
            ReadOnlySpan<byte> read = port(SerialRelay.Silence);
            List<float[]?> latest = reader.Read(read);
            if (!ReferenceEquals(pattern, reader.Pattern))
            {
                (pattern, foundAt) = (reader.Pattern, time.GetTimestamp());
            }

            if (pattern is null || time.GetElapsedTime(foundAt) < Settling)
            {
                (samples, bytes, countedFrom) = ([], 0, time.GetTimestamp());
                continue;
            }

            samples.AddRange(latest);
            bytes += read.Length;
            if (latest.Count > 0 && time.GetElapsedTime(countedFrom) >= Listening)
            {
                return new SerialProbe(address, pattern, samples, bytes, time.GetElapsedTime(countedFrom));
            }
        }

        throw new IOException(reader.Complaint);
    }

    /// <summary>For a new profile.</summary>
    /// <exception cref="InputException">The controller cannot work with what the board prints.</exception>
    public SensorLayout Layout()
    {
        var layout = new SensorLayout(Address.ChannelsIn(Pattern.Numbers.Length), SketchRate.Nominal(RateHz));
        if (layout.RateHz < SensorLayout.MinEnvelopeRateHz)
        {
            throw new InputException(
                $"{Address.Path}: the board prints {RateHz:0} lines a second, and {SensorLayout.MinEnvelopeRateHz} are needed",
                "shorten the sketch's delay, or raise its baud"
            );
        }

        layout.Validate(Address.Path);
        if ((Address.Columns ?? Enumerable.Range(1, layout.Channels)).FirstOrDefault(CountsUp) is > 0 and int clock)
        {
            throw new InputException(
                $"{Address.Path}: column {clock} only counts up, as a clock does",
                "name the electrodes' columns, as in ?channels=2-3"
            );
        }

        return layout;
    }

    /// <summary>The electrodes' columns, from 1, that had one value throughout, and that value.</summary>
    public (int Column, float Value)[] StillColumns() =>
        [
            .. from column in Address.Columns ?? Enumerable.Range(1, Pattern.Numbers.Length)
            let values = Samples.OfType<float[]>().Select(numbers => numbers[column - 1]).Distinct().ToArray()
            where values.Length == 1
            select (column, values[0]),
        ];

    /// <summary>Even millis() at the highest rate rises on every fourth line. No muscle rises so for two seconds.</summary>
    private bool CountsUp(int column)
    {
        float[] values = [.. Samples.OfType<float[]>().Select(numbers => numbers[column - 1])];
        float[] steps = [.. values.Zip(values.Skip(1), (earlier, later) => later - earlier)];
        return steps.All(step => step >= 0) && steps.Count(step => step > 0) > Samples.Count / 5;
    }
}
