using static ProstheticController.Devices.Lsl.LibLsl;

namespace ProstheticController.Devices.Lsl;

/// <summary>A stream of ours, with no regular rate.</summary>
internal sealed unsafe class LslOutlet : IDisposable
{
    /// <summary>For each reader, in hundreds of samples.</summary>
    private const int Buffered = 10;

    private readonly Lock _open = new();
    private nint _outlet;

    /// <exception cref="InputException">The library is missing, or cannot open it.</exception>
    public LslOutlet(string name, string type, string[] channels, LslFormat format)
    {
        Load();

        // With the same id, a recorder finds the stream again after a restart.
        nint info = lsl_create_streaminfo(
            name,
            type,
            channels.Length,
            rateHz: 0,
            format,
            $"prosthetic {Environment.MachineName} {name}"
        );
        nint list = lsl_append_child(lsl_get_desc(info), "channels");
        Array.ForEach(channels, label => lsl_append_child_value(lsl_append_child(list, "channel"), "label", label));
        _outlet = lsl_create_outlet(info, chunk: 0, Buffered);
        lsl_destroy_streaminfo(info);
        if (_outlet == 0)
        {
            throw new InputException(
                $"the LSL stream {InputException.Quote(name)} cannot be opened",
                "check the network, or take lsl.outlet out of the config"
            );
        }
    }

    /// <param name="atS">By <see cref="NowS"/>.</param>
    public void Push(ReadOnlySpan<double> sample, double atS)
    {
        lock (_open)
        {
            _ = _outlet == 0 ? 0 : lsl_push_sample_dt(_outlet, sample, atS);
        }
    }

    /// <inheritdoc cref="Push(ReadOnlySpan{double}, double)"/>
    public void Push(byte[] text, double atS)
    {
        uint length = (uint)text.Length;
        lock (_open)
        {
            fixed (byte* start = text)
            {
                byte* only = start;
                _ = _outlet == 0 ? 0 : lsl_push_sample_buft(_outlet, &only, &length, atS);
            }
        }
    }

    public void Dispose()
    {
        lock (_open)
        {
            if (_outlet != 0)
            {
                lsl_destroy_outlet(_outlet);
            }

            _outlet = 0;
        }
    }
}
