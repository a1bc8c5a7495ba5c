namespace ProstheticController.Devices.Checking;

/// <summary>The rails of a sensor, in its own unit.</summary>
/// <param name="IsEnvelope">It rests at the low one, where raw EMG rests midway.</param>
internal sealed record SensorRange(float Low, float High, bool IsEnvelope = false)
{
    /// <summary>0 at the low rail, and 1 at the high one.</summary>
    public float ShareOf(float sample) => (sample - Low) / (High - Low);
}
