using ProstheticController.Control;
using ProstheticController.Recordings;
using ProstheticController.Signals;

namespace ProstheticController.Devices.Files;

/// <summary>Plays a recording once, in real time.</summary>
internal sealed class FileSensor(string path, SensorLayout profile, double? rateHz = null) : PacedSensor(profile)
{
    private readonly RecordingReader _recording = RecordingReader.OpenFor(profile, path, rateHz);

    public override string Description => $"recording {path}";

    protected override int AccelerationAxes => _recording.Width - _recording.Channels;

    public override void Dispose()
    {
        _recording.Dispose();
        base.Dispose();
    }

    protected override bool Next(Span<float> frame) => _recording.Read(frame);
}
