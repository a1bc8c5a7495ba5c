using System.Globalization;
using System.Text.Json.Serialization;
using ProstheticController.Signals.Kinds;

namespace ProstheticController.Signals;

/// <summary>The shape of a stream. A frame is one instant of it: a sample from every channel.</summary>
public readonly record struct SensorLayout(int Channels, double RateHz)
{
    public const int MaxChannels = 32;
    public const double MinRateHz = 200;
    public const double MinEnvelopeRateHz = 50;
    public const double MaxRateHz = 4000;

    /// <summary>Lets 1926 Hz stand for 1925.926 Hz, while telling 1926 Hz from 2000 Hz.</summary>
    private const double RateTolerance = 0.005;

    /// <summary>Reads such as <c>8@1000</c>.</summary>
    /// <exception cref="InputException">It is no layout that the controller can work with.</exception>
    public static SensorLayout Parse(string text, string place)
    {
        SensorLayout layout =
            text.Split('@') is [string count, string rate]
            && int.TryParse(count, out int channels)
            && double.TryParse(rate, NumberStyles.Float, CultureInfo.InvariantCulture, out double rateHz)
                ? new(channels, rateHz)
                : throw new InputException(
                    $"{place} is {InputException.Quote(text)}",
                    "give channels and rate, such as 8@1000"
                );
        layout.Validate(place);
        return layout;
    }

    /// <summary>Too slow for raw EMG, so it is the rectified and smoothed kind that some electrodes give.</summary>
    /// <remarks>A faster stream may be that too. Only a profile knows.</remarks>
    [JsonIgnore]
    public bool IsEnvelope => SignalKind.At(RateHz) == SignalKind.Envelope;

    public static bool AreAlike(double rateHz, double otherHz) => Math.Abs(rateHz - otherHz) <= RateTolerance * otherHz;

    public bool Matches(SensorLayout other) => Channels == other.Channels && AreAlike(RateHz, other.RateHz);

    /// <summary>The whole number of frames nearest to a duration; at least one.</summary>
    public int FramesIn(double milliseconds) => Math.Max(1, (int)Math.Round(milliseconds * RateHz / 1000));

    public TimeSpan DurationOf(long frames) => new((long)Math.Round(frames * (TimeSpan.TicksPerSecond / RateHz)));

    /// <exception cref="InputException">The controller cannot work with this layout.</exception>
    public void Validate(string place)
    {
        if (Channels is < 1 or > MaxChannels)
        {
            throw new InputException(
                $"{place}: has {Channels} channels",
                $"keep 1 to {MaxChannels} of EMG, as with --channels"
            );
        }

        if (RateHz is not (>= MinEnvelopeRateHz and <= MaxRateHz))
        {
            throw new InputException(
                $"{place}: the rate is {RateHz:0.###} Hz",
                $"raw EMG at {MinRateHz} to {MaxRateHz} Hz is needed, or its envelope at {MinEnvelopeRateHz} Hz or more"
            );
        }
    }

    /// <exception cref="InputException">The profile was made for another layout.</exception>
    public void RequireMatch(SensorLayout profile, string place)
    {
        if (!Matches(profile))
        {
            throw new InputException(
                $"{place}: has {this}, but the profile is for {profile}",
                "use a profile fitted on this sensor"
            );
        }
    }

    public override string ToString() => $"{Channels} channel{(Channels == 1 ? "" : "s")} at {RateHz:0.###} Hz";
}
