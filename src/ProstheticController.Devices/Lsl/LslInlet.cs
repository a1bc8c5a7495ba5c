using ProstheticController.Signals;
using static ProstheticController.Devices.Lsl.LibLsl;

namespace ProstheticController.Devices.Lsl;

/// <summary>One connection to a stream, and the channels of it that are the EMG.</summary>
internal sealed unsafe class LslInlet : IDisposable
{
    private const double PatienceS = 3;

    /// <summary>The least that the library keeps. Older samples are of no use to a limb.</summary>
    private const int BufferS = 1;

    private readonly LslAddress _address;
    private readonly nint _inlet;
    private readonly float[] _sample;
    private readonly int[] _chosen;

    /// <exception cref="IOException">There is no such stream now.</exception>
    /// <exception cref="InputException">It cannot be EMG, or the library is missing.</exception>
    public LslInlet(LslAddress address)
    {
        Load();
        _address = address;
        nint found;
        if (lsl_resolve_byprop(&found, 1, "name", address.Name, least: 1, PatienceS) < 1)
        {
            throw new IOException(
                $"no {address} is on the network; start the amplifier's program, and check its stream's name"
            );
        }

        // It must not mend a lost connection unseen, since the samples on either side would pass for neighbours.
        _inlet = lsl_create_inlet(found, BufferS, chunk: 0, recovers: 0);
        lsl_destroy_streaminfo(found);
        nint info = _inlet == 0 ? 0 : lsl_get_fullinfo(_inlet, PatienceS, out _);
        try
        {
            _sample = new float[info != 0 ? lsl_get_channel_count(info) : throw Lost()];
            (string Type, string Unit)[] described = [.. ChannelsOf(info, _sample.Length)];
            _chosen = Choose([.. described.Select(channel => channel.Type)]);
            Layout =
                lsl_get_channel_format(info) != LslFormat.Text && lsl_get_nominal_srate(info) is > 0 and double rateHz
                    ? new(_chosen.Length, rateHz)
                    : throw new InputException(
                        $"the {address} has text or no regular rate",
                        "name the amplifier's stream of samples"
                    );
            Unit = address.Unit
                ?? (
                    _chosen.Select(at => LslAddress.UnitOf(described[at].Unit)).Distinct().ToArray() is [var only]
                        ? only
                        : null
                );
        }
        catch
        {
            Dispose();
            throw;
        }
        finally
        {
            if (info != 0)
            {
                lsl_destroy_streaminfo(info);
            }
        }
    }

    public SensorLayout Layout { get; }

    public Unit? Unit { get; }

    /// <summary>Waits for a frame, and takes as many more as have come and fit. Returns how many values that made.</summary>
    /// <exception cref="IOException">The stream has gone.</exception>
    public int Read(Span<float> frames, TimeSpan patience)
    {
        int count = 0;
        for (; count < frames.Length; count += _chosen.Length)
        {
            if (
                lsl_pull_sample_f(
                    _inlet,
                    _sample,
                    _sample.Length,
                    count == 0 ? patience.TotalSeconds : 0,
                    out int error
                ) == 0
            )
            {
                return error is 0 or TimedOut || count > 0 ? count : throw Lost();
            }

            for (int channel = 0; channel < _chosen.Length; channel++)
            {
                frames[count + channel] = _sample[_chosen[channel]];
            }
        }

        return count;
    }

    public void Dispose()
    {
        if (_inlet != 0)
        {
            lsl_destroy_inlet(_inlet);
        }
    }

    /// <summary>An element that a stream leaves out reads as an empty one.</summary>
    private static IEnumerable<(string Type, string Unit)> ChannelsOf(nint info, int count)
    {
        nint channel = lsl_child(lsl_child(lsl_get_desc(info), "channels"), "channel");
        for (int at = 0; at < count; at++, channel = lsl_next_sibling_n(channel, "channel"))
        {
            yield return (ValueIn(channel, "type"), ValueIn(channel, "unit"));
        }
    }

    private int[] Choose(string[] types)
    {
        int[] all = [.. Enumerable.Range(0, types.Length)];
        int[] emg = [.. all.Where(at => types[at].Equals("EMG", StringComparison.OrdinalIgnoreCase))];
        int[] chosen = _address.Channels?.Select(number => number - 1).ToArray() ?? (emg is [] ? all : emg);
        return chosen.Length is > 0 and <= SensorLayout.MaxChannels && chosen.Max() < types.Length
            ? chosen
            : throw new InputException(
                $"the {_address} has {types.Length} channels",
                $"choose up to {SensorLayout.MaxChannels} of those, as with ?channels=1-{Math.Clamp(types.Length, 1, 8)}"
            );
    }

    private IOException Lost() => new($"the {_address} has gone; check the amplifier's program and the network");
}
