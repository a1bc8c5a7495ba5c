using ProstheticController.Control.Loop;
using ProstheticController.Signals;

namespace ProstheticController.Devices;

/// <summary>
/// Passes a sensor's packets to the feed for as long as they come at its rate. A radio can deliver half of it with no
/// gap to be seen, and that would decode as other muscles than the wearer's.
/// </summary>
internal sealed class RateGate
{
    private readonly SampleFeed _feed;
    private readonly (SensorLayout Layout, string Name, double? VoltsPerUnit) _sensor;
    private readonly RateCheck _sent;
    private readonly RateCheck? _received;
    private (long Sent, long Received) _frames;
    private bool _isHeld;

    /// <summary>Begins a connection.</summary>
    /// <param name="isLossCounted">The sensor numbers its packets. Otherwise what was lost is a guess, and what came is judged too.</param>
    public RateGate(
        SampleFeed feed,
        SensorLayout layout,
        string name,
        double? voltsPerUnit,
        bool isLossCounted,
        TimeProvider time
    )
    {
        (_feed, _sensor) = (feed, (layout, name, voltsPerUnit));
        _sent = RateCheck.Quick(layout.RateHz, tolerance: 0.15, time);
        _received = isLossCounted ? null : RateCheck.Quick(layout.RateHz, tolerance: 0.35, time);
        feed.Connect(layout, name, voltsPerUnit);
    }

    /// <summary>What to do about a wrong rate.</summary>
    public string Remedy { get; init; } =
        "bring it nearer, shorten the Bluetooth connection interval, or calibrate at a lower rate";

    /// <param name="frames">One after another.</param>
    /// <param name="lostFrames">How many went missing just before these.</param>
    public void Deliver(ReadOnlySpan<float> frames, int lostFrames)
    {
        int channels = _sensor.Layout.Channels;
        _sent.Count(_frames.Sent += lostFrames + (frames.Length / channels));
        _received?.Count(_frames.Received += frames.Length / channels);
        if ((_received is { IsWrong: true } ? _received : _sent) is { IsWrong: true } wrong)
        {
            Hold(wrong);
            return;
        }

        if (_isHeld)
        {
            _isHeld = false;
            _feed.Connect(_sensor.Layout, _sensor.Name, _sensor.VoltsPerUnit);
        }

        if (lostFrames > 0)
        {
            _feed.Lose(lostFrames);
        }

        for (int at = 0; at < frames.Length; at += channels)
        {
            _feed.Add(frames.Slice(at, channels));
        }

        _feed.Flush();
    }

    /// <summary>The first figure stands, so that the status keeps still.</summary>
    private void Hold(RateCheck wrong)
    {
        if (!_isHeld)
        {
            _isHeld = true;
            _feed.Disconnect($"{_sensor.Name}: {wrong.Mismatch}; {Remedy}");
        }
    }
}
