namespace ProstheticController.Signals.Electrodes;

public enum ElectrodeFault
{
    None,
    LostSamples,
    FlatLine,
    Saturation,
    MainsHum,
    Noise,
    MotionArtefact,

    /// <summary>A rhythm other than that of the mains, as from a phone.</summary>
    Buzz,

    /// <summary>It gives the same signal as its neighbour, as when sweat has joined them.</summary>
    Bridged,
}

/// <summary>Every channel's fault, packed so that it crosses threads by copy.</summary>
public readonly record struct ElectrodeFaults
{
    private const int BitsEach = 4;

    private UInt128 Packed { get; init; }

    public ChannelSet Failed { get; private init; }

    public ElectrodeFault this[int channel] => (ElectrodeFault)(int)((Packed >> (BitsEach * channel)) & 0xF);

    /// <summary>Adds a channel that has no fault yet.</summary>
    public ElectrodeFaults With(int channel, ElectrodeFault fault) =>
        fault == ElectrodeFault.None
            ? this
            : new() { Packed = Packed | ((UInt128)(int)fault << (BitsEach * channel)), Failed = Failed.With(channel) };

    /// <summary>The fault of the failed channels if they all have the same, and otherwise none.</summary>
    public ElectrodeFault Shared()
    {
        ElectrodeFault shared = ElectrodeFault.None;
        for (int channel = 0; channel < SensorLayout.MaxChannels; channel++)
        {
            if (Failed.Contains(channel))
            {
                if (shared != ElectrodeFault.None && shared != this[channel])
                {
                    return ElectrodeFault.None;
                }

                shared = this[channel];
            }
        }

        return shared;
    }

    internal ElectrodeFaults Without(ChannelSet channels)
    {
        ChannelSet kept = Failed.Without(channels);
        if (kept == Failed)
        {
            return this;
        }

        ElectrodeFaults faults = default;
        for (int channel = 0; channel < SensorLayout.MaxChannels; channel++)
        {
            faults = kept.Contains(channel) ? faults.With(channel, this[channel]) : faults;
        }

        return faults;
    }
}
