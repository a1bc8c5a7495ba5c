using ProstheticController.Control;
using ProstheticController.Decoding.Profiles;
using ProstheticController.Signals;
using ProstheticController.Simulation.Emulators;

namespace ProstheticController.Simulation.Chains;

/// <summary>The drivers of a plan's sensor and limb, each joined to an emulator that lasts as long as this does.</summary>
internal sealed class EmulatedChain : IDisposable
{
    private readonly Stack<IDisposable> _parts = [];
    private readonly Action<Span<float>> _wearer;

    /// <param name="wearer">Makes the next frame at the skin, in millivolts.</param>
    /// <param name="played">Takes the place of the plan's sensor. The caller keeps ownership of it.</param>
    /// <exception cref="InputException">An option or the wiring is wrong, or the sensor does not suit the profile.</exception>
    public EmulatedChain(ChainPlan plan, Profile profile, Action<Span<float>> wearer, PacedSensor? played = null)
    {
        (Plan, Profile, _wearer) = (plan, profile, wearer);
        try
        {
            Sensor = played ?? Own(EmulatedSource.Of(plan).Open(this));
            Limb = Own(EmulatedOutput.Open(this));
        }
        catch
        {
            Dispose();
            throw;
        }
    }

    public ChainPlan Plan { get; }

    public Profile Profile { get; }

    public ISensor Sensor { get; }

    public IActuator Limb { get; }

    /// <summary>What the sensor samples. Null if it is a played one.</summary>
    public EmulatedEmg? Emg { get; private set; }

    /// <summary>It stays empty unless the limb is emulated.</summary>
    public OrderLog Orders { get; } = new();

    /// <summary>The port of the sensor's emulator, if that is the limb's too.</summary>
    public string? SharedPort { get; set; }

    /// <summary>Has it disposed with the chain, before whatever was owned earlier.</summary>
    public T Own<T>(T part)
        where T : IDisposable
    {
        _parts.Push(part);
        return part;
    }

    /// <summary>The wearer's signal, in the counts of the sensor's driver.</summary>
    /// <param name="layout">Of all that the device samples.</param>
    /// <param name="arrange">Makes the device's frame from the electrodes' counts. If null, it has just those.</param>
    public EmulatedEmg Sample(SensorLayout layout, Action<float[], Span<float>>? arrange = null)
    {
        SensorScale scale = EmulatedSource.Of(Plan).ScaleFor(Plan, Profile);
        float[] electrodes = new float[Profile.Layout.Channels];
        arrange ??= (counts, frame) => counts.CopyTo(frame);
        return Emg = new(layout, frame =>
        {
            _wearer(electrodes);
            foreach (ref float sample in electrodes.AsSpan())
            {
                sample = scale.Counts(sample);
            }

            arrange(electrodes, frame);
        });
    }

    public void Dispose()
    {
        while (_parts.TryPop(out IDisposable? part))
        {
            part.Dispose();
        }
    }
}
