using ProstheticController.Signals;
using ProstheticController.Signals.Electrodes;

namespace ProstheticController.Control.Sensing;

/// <summary>The one place that decides when lost samples hold the limb.</summary>
internal sealed class SampleLoss(int usedChannels)
{
    /// <summary>A whole frame is lost, or too few electrodes work and lost samples are the only cause.</summary>
    /// <param name="lost">In the latest frame. An electrode that had failed already keeps its own fault, and so cannot tell.</param>
    public bool Holds(ChannelSet lost, in ElectrodeFaults faults, bool areTooFew) =>
        lost.Count == usedChannels || (areTooFew && faults.Shared() == ElectrodeFault.LostSamples);
}
