using System.Text.Json.Serialization;
using System.Threading.Channels;
using ProstheticController.Recordings;

namespace ProstheticController.Service.Streaming;

/// <param name="ClockS">When it happened, in Unix time on the controller's machine. By default it is now.</param>
[JsonUnmappedMemberHandling(JsonUnmappedMemberHandling.Disallow)]
internal sealed record Marker(string Text, double? ClockS = null);

/// <summary>A program's own markers, until the samples of their time have come.</summary>
/// <param name="timeOf">Gives the wall clock's time of an instant of the loop's.</param>
internal sealed class Markers(Func<TimeSpan, DateTimeOffset> timeOf)
{
    public const string Topic = "marker";

    private const int LongestText = 200;
    private const int MostWaiting = 256;

    private static readonly TimeSpan Oldest = TimeSpan.FromMinutes(1);

    /// <summary>Two programs read one clock a moment apart.</summary>
    private static readonly TimeSpan Soonest = TimeSpan.FromMilliseconds(-50);

    private readonly Channel<(TimeSpan At, string Text)> _waiting = Channel.CreateBounded<(TimeSpan, string)>(
        MostWaiting
    );

    /// <summary>From any thread. Returns the marker with its time.</summary>
    /// <exception cref="InputException">Its text or its time will not do.</exception>
    /// <exception cref="Refusal">Too many are waiting.</exception>
    public Marker Add(Marker marker, TimeSpan now)
    {
        if (marker.Text.Trim().Length is 0 or > LongestText || marker.Text.Any(char.IsControl))
        {
            throw new InputException(
                $"{InputException.Quote(marker.Text)} is no marker",
                $"give one line of up to {LongestText} characters"
            );
        }

        double nowS = (timeOf(now) - DateTimeOffset.UnixEpoch).TotalSeconds;
        double agoS = nowS - (marker.ClockS ?? nowS);
        return agoS > Oldest.TotalSeconds || agoS < Soonest.TotalSeconds
                ? throw new InputException(
                    "that marker's time is not within the last minute",
                    "give Unix time in seconds, or leave clock_s out"
                )
            : _waiting.Writer.TryWrite((now - TimeSpan.FromSeconds(agoS), marker.Text.Trim()))
                ? marker with
                {
                    ClockS = Math.Round(nowS - agoS, 6),
                }
            : throw Refusal.Conflict(
                $"{MostWaiting} markers are waiting for samples already; check that the sensor is sending"
            );
    }

    /// <summary>Places those that had come when a sample did.</summary>
    /// <param name="sampleS">Where that sample lies in the recording.</param>
    /// <param name="isLast">No more samples will come, so later markers go at the end.</param>
    public IEnumerable<Annotation> Until(TimeSpan arrivedAt, double sampleS, bool isLast = false)
    {
        while (
            _waiting.Reader.TryPeek(out var next) && (isLast || next.At <= arrivedAt) && _waiting.Reader.TryRead(out _)
        )
        {
            yield return new(
                Math.Clamp(sampleS - (arrivedAt - next.At).TotalSeconds, 0, sampleS),
                0,
                $"{Topic}: {next.Text}"
            );
        }
    }
}
