using ProstheticController.Control;
using ProstheticController.Decoding.Profiles;
using ProstheticController.Recordings;
using ProstheticController.Signals;

namespace ProstheticController.Devices.Files;

/// <summary>Plays a recording once, in real time, and takes it over.</summary>
internal sealed class FileSensor(RecordingReader recording, Profile profile)
    : PacedSensor(profile.Layout, recording.Info.Unit?.Volts())
{
    public override string Description =>
        $"recording {recording.Path}{(recording.Info.RateHz is null ? ", taken to be at the profile's rate" : "")}"
        + (recording.Info.Unit is null && profile.Unit is { } unit ? $", taken to be in {unit.Symbol()}" : "");

    public override string? Cue => recording.Cue?.Label;

    protected override int AccelerationAxes => recording.Info.AccelerationAxes;

    public override void Dispose()
    {
        recording.Dispose();
        base.Dispose();
    }

    protected override bool Next(Span<float> frame) => recording.Read(frame);
}
