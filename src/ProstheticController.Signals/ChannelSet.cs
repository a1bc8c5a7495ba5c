using System.Numerics;

namespace ProstheticController.Signals;

/// <summary>Some of a sensor's channels, counted from 0.</summary>
public readonly record struct ChannelSet(uint Bits)
{
    public int Count => BitOperations.PopCount(Bits);

    public bool IsEmpty => Bits == 0;

    public static ChannelSet Of(IEnumerable<int> channels) =>
        channels.Aggregate(default(ChannelSet), (set, channel) => set.With(channel));

    /// <summary>Reads a list such as "3,4", counted from 1.</summary>
    /// <exception cref="InputException">It is no list of this sensor's channels.</exception>
    public static ChannelSet Parse(string text, int channels) =>
        Of(
            text.Split(',')
                .Select(word =>
                    int.TryParse(word, out int number) && number >= 1 && number <= channels
                        ? number - 1
                        : throw new InputException(
                            $"there is no channel {InputException.Quote(word)}",
                            $"list some from 1 to {channels}, with commas between"
                        )
                )
        );

    public bool Contains(int channel) => (Bits & (1u << channel)) != 0;

    public ChannelSet With(int channel) => new(Bits | (1u << channel));

    public ChannelSet With(ChannelSet others) => new(Bits | others.Bits);

    internal ChannelSet Without(ChannelSet others) => new(Bits & ~others.Bits);

    public int[] ToArray() => [.. Enumerable.Range(0, SensorLayout.MaxChannels).Where(Contains)];

    /// <summary>As people count them, from 1.</summary>
    public override string ToString() => string.Join(' ', ToArray().Select(channel => channel + 1));
}
