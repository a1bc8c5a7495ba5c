namespace ProstheticController.Recordings.Edf;

/// <summary>A signal to be written.</summary>
/// <param name="Peak">The largest size that its values may have; larger ones are clipped.</param>
/// <param name="Every">It keeps only the last of each so many frames.</param>
public sealed record Track(string Name, string Unit, double Peak, int Every = 1);

/// <summary>How values and time are fitted into BDF's fields of eight characters.</summary>
internal static class BdfLayout
{
    /// <summary>A round number near the most of 24 bits, so that a sensor's whole counts come back whole.</summary>
    public const int Digital = 8_000_000;

    private const double LeastRange = 1e-5;

    /// <summary>How far the rate that a header implies may be from the true one.</summary>
    private const double RateError = 1e-6;

    /// <summary>The smallest of 1, 2, 4 and 8 times a power of ten that holds the peak.</summary>
    /// <exception cref="InputException">None does.</exception>
    public static EdfSignal Signal(Track track, int recordFrames)
    {
        double range = Enumerable
            .Range(0, 12)
            .SelectMany(power =>
                ((int[])[1, 2, 4, 8]).Select(digit => Math.Round(digit * LeastRange * Math.Pow(10, power), 5))
            )
            .FirstOrDefault(each => each >= track.Peak);
        string label = track.Name[..Math.Min(track.Name.Length, EdfSignal.LabelLength)];
        return range > 0
            ? new(
                label,
                label == track.Name ? "" : track.Name,
                track.Unit,
                -range,
                range,
                -Digital,
                Digital,
                recordFrames / track.Every
            )
            : throw new InputException(
                $"{InputException.Quote(track.Name)} reaches {track.Peak:0.#e0}, more than BDF can hold",
                "write CSV instead"
            );
    }

    /// <summary>
    /// The longest record of up to half a second whose duration can be written exactly enough. Where the length is
    /// known, one that needs no padding is better.
    /// </summary>
    /// <param name="multiple">Of which its frames must be one.</param>
    public static (int Frames, double Seconds) Record(double rateHz, int multiple, long? totalFrames)
    {
        (int Frames, double Seconds, double Error)[] choices =
        [
            .. from times in Enumerable.Range(1, Math.Clamp((int)(rateHz / 2 / multiple), 1, 100_000))
            let exact = times * multiple / rateHz
            let written = Math.Max(1e-6, Math.Round(exact, Math.Max(0, 6 - (int)Math.Max(0, Math.Log10(exact)))))
            select (times * multiple, written, Math.Max(RateError, Math.Abs((written / exact) - 1))),
        ];
        (int frames, double seconds, _) = choices
            .OrderBy(each => each.Error)
            .ThenByDescending(each => totalFrames % each.Frames == 0 && each.Frames >= 16)
            .ThenByDescending(each => each.Frames)
            .First();
        return (frames, seconds);
    }
}
