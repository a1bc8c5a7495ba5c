using ProstheticController.Signals;
using ProstheticController.Signals.Electrodes;
using ProstheticController.Signals.Kinds;

namespace ProstheticController.Devices.Checking;

/// <summary>
/// Finds electrodes that sit at a rail, by where their samples lie. The checks of wear go by how a signal changes beside
/// its calibration, and so cannot tell that from rest until the muscles work.
/// </summary>
internal static class StuckElectrodes
{
    /// <summary>Of the range. An amplifier saturates a little short of its converter's ends.</summary>
    private const float RailMargin = 0.05f;

    /// <summary>Of the samples. A hard contraction clips fewer.</summary>
    private const float MostOnRails = 0.75f;

    /// <summary>Of the range. An electrode with a 3.3 V supply saturates at two thirds of a 5 V converter's.</summary>
    private const float RaisedShare = 0.4f;

    /// <summary>Of the range. No muscle keeps an envelope so level.</summary>
    private const float LevelShare = 0.02f;

    private const float StillCounts = 2;
    private const float FarCounts = 100;

    /// <summary>Times the others' mean deviation, which a held contraction stays well within.</summary>
    private const float FarDeviations = 30;

    /// <summary>What a board prints at its high rail: counts of 8 to 16 bits, or else volts.</summary>
    private static readonly float[] FullCounts = [255, 1023, 4095, 16383, 65535];
    private static readonly float[] FullVolts = [3.3f, 5];

    /// <param name="range">Null if the sensor does not know its own.</param>
    /// <param name="kind">Null if it may be either.</param>
    /// <param name="isCalibrated">A profile knows where an envelope rests, which need not be near zero.</param>
    public static ChannelSet Find(Listening heard, SensorRange? range, SignalKind? kind, bool isCalibrated)
    {
        Channel[] channels =
        [
            .. from number in Enumerable.Range(0, heard.Layout.Channels)
            let samples = heard.SamplesOf(number)
            where samples.Length > 1
            select new Channel(number, samples),
        ];
        IEnumerable<Channel> stuck = range is null
            ? FindByGuess(channels, kind, isCalibrated)
            : channels.Where(channel => IsStuckIn(range, channel));
        return ChannelSet.Of(stuck.Select(channel => channel.Number));
    }

    private static bool IsStuckIn(SensorRange range, Channel channel) =>
        channel.ShareWhere(sample =>
            range.ShareOf(sample) > 1 - RailMargin || (!range.IsEnvelope && range.ShareOf(sample) < RailMargin)
        ) > MostOnRails
        || (
            range.IsEnvelope
            && range.ShareOf(channel.Least) > RaisedShare
            && range.ShareOf(channel.Most) - range.ShareOf(channel.Least) < LevelShare
        );

    private static IEnumerable<Channel> FindByGuess(Channel[] channels, SignalKind? kind, bool isCalibrated)
    {
        float count = CountOf(channels);
        bool IsStill(Channel channel) => channel.Most - channel.Least <= StillCounts * count;

        // Quiet raw EMG is still too, and rests far above zero, but never quite constant on every channel.
        bool restsAtZero = !isCalibrated && (kind?.IsSmooth ?? channels.All(each => each.Most == each.Least));
        Channel[] high =
        [
            .. channels.Where(channel =>
                (count < 1 ? FullVolts : FullCounts).Any(full => IsAtFullScale(channel, full))
                || (restsAtZero && IsStill(channel) && channel.Least > FarCounts * count)
            ),
        ];

        bool IsApart(Channel channel)
        {
            Channel[] others = [.. channels.Except([channel, .. high])];
            float deviation = ContactSigns.Middling(others.Select(other => other.Deviation));
            bool IsFarFrom(float level) =>
                (kind is { IsSmooth: true } ? channel.Mean - level : Math.Abs(channel.Mean - level))
                > Math.Max(FarCounts * count, FarDeviations * deviation);

            // A sound channel is far from a stuck one too. The stiller is to blame, unless the other stands alone among several.
            return channel.Deviation <= deviation
                ? others.Length > 0 && IsFarFrom(ContactSigns.Middling(others.Select(other => other.Mean)))
                : others.Length > 1 && others.All(other => IsFarFrom(other.Mean));
        }

        return high.Union(channels.Where(channel => IsStill(channel) && IsApart(channel)));
    }

    /// <summary>It stays there, or leaps between there and zero.</summary>
    private static bool IsAtFullScale(Channel channel, float full) =>
        Math.Abs(channel.Most - full) <= LevelShare * full
        && channel.ShareWhere(sample => sample / full > 1 - RailMargin) is > 1 - MostOnRails and float atTop
        && atTop + channel.ShareWhere(sample => Math.Abs(sample / full) < RailMargin) > MostOnRails;

    /// <summary>The smallest step of any channel, or 1 for whole numbers. Volts that never change are taken to have two decimals.</summary>
    private static float CountOf(Channel[] channels)
    {
        float step = channels.Select(channel => channel.Step).DefaultIfEmpty().Min();
        bool areWhole = channels.All(channel => channel.ShareWhere(float.IsInteger) == 1);
        return float.IsFinite(step) ? (areWhole ? 1 : Math.Min(step, 0.01f))
            : areWhole && !channels.Any(channel => FullVolts.Contains(channel.Most)) ? 1
            : 0.01f;
    }

    private sealed class Channel(int number, float[] samples)
    {
        public int Number => number;

        public float Least { get; } = samples.Min();

        public float Most { get; } = samples.Max();

        public float Mean { get; } = samples.Average();

        public float Deviation => samples.Average(sample => Math.Abs(sample - Mean));

        /// <summary>Its smallest change; infinite if it made none.</summary>
        public float Step =>
            samples
                .Zip(samples.Skip(1), (earlier, later) => Math.Abs(later - earlier))
                .Where(change => change > 0)
                .DefaultIfEmpty(float.PositiveInfinity)
                .Min();

        public float ShareWhere(Func<float, bool> holds) => (float)samples.Count(holds) / samples.Length;
    }
}
