using ProstheticController.Signals.Electrodes;

namespace ProstheticController.Signals.Interfering;

/// <summary>Tells muscle from what else a kind of signal can pick up. It allocates nothing once made.</summary>
internal abstract class InterferenceSigns
{
    /// <summary>Takes the frame that the front end has just taken.</summary>
    public virtual void Push(FrontEnd frontEnd) { }

    /// <summary>Takes each new set of readings.</summary>
    /// <param name="isBridged">They include samples that were lost and filled in.</param>
    public abstract void Follow(ReadOnlySpan<Reading> readings, ElectrodeNorm[] norms, bool isBridged);

    /// <summary>The fault of an electrode that shows little but interference, and so is better done without.</summary>
    public abstract ElectrodeFault FaultOf(int channel, in Reading now, ElectrodeNorm norm);

    /// <summary>What makes up most of the signal of all the electrodes together, if it is not muscle.</summary>
    public abstract Interference Among(ChannelSet channels, ReadOnlySpan<Reading> readings, ElectrodeNorm[] norms);
}
