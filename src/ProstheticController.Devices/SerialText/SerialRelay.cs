using ProstheticController.Control.Loop;

namespace ProstheticController.Devices.SerialText;

/// <summary>Passes a board's samples to the feed, once and for as long as they come at the profile's rate.</summary>
internal sealed class SerialRelay(SerialAddress address, SampleFeed feed, TimeProvider time)
{
    /// <summary>After this long without a sample the status says why, and the rate must be proved again.</summary>
    public static readonly TimeSpan Silence = TimeSpan.FromSeconds(1);

    /// <summary>A wrong rate is told anew only when it has moved by this share, so that the status keeps still.</summary>
    private const double NewsShare = 0.05;

    private readonly SampleReader _reader = new(address, time);
    private readonly long _openedAt = time.GetTimestamp();
    private RateCheck? _rate;
    private long _rows;
    private double _toldHz;
    private bool _isConnected;
    private bool _hasComplained;

    public string Complaint => _reader.Complaint;

    /// <summary>For the bytes of each read, and with none when <see cref="Silence"/> has passed.</summary>
    /// <exception cref="InputException">The profile is for another number of channels.</exception>
    public void Take(ReadOnlySpan<byte> bytes)
    {
        NumberLine? before = _reader.Pattern;
        List<float[]?> samples = _reader.Read(bytes);
        if (IsOverdue())
        {
            StartOver(Complaint);
            return;
        }

        if (before is not null && !ReferenceEquals(before, _reader.Pattern))
        {
            StartOver($"{address.Path}: its lines have changed their form; print every sample in the same way");
        }

        if (samples.Count > 0)
        {
            Judge(samples.Count);
            if (_isConnected)
            {
                Deliver(samples);
            }
        }
    }

    private bool IsOverdue() =>
        _reader.SampledAt is { } sampledAt
            ? time.GetElapsedTime(sampledAt) >= Silence
            : time.GetElapsedTime(_openedAt) >= SerialProbe.BootPatience;

    /// <summary>The first cause stands, as the text that a board prints instead of samples may never be the same twice.</summary>
    private void StartOver(string problem)
    {
        if (_rate is not null || !_hasComplained)
        {
            Hold(problem);
        }

        (_rate, _toldHz, _hasComplained) = (null, 0, true);
    }

    private void Judge(int rows)
    {
        _rate ??= SketchRate.Check(feed.Layout.RateHz, time);
        _rate.Count(_rows += rows);

        // A stall is forgiven in a stream that was right, but one that is held must be right to be let through.
        if (_rate.MeasuredHz is { } wrongHz && (_isConnected ? _rate.IsWrong : !_rate.IsRight))
        {
            if (Math.Abs(wrongHz - _toldHz) > NewsShare * wrongHz)
            {
                Hold(SketchRate.Mismatch(address, _toldHz = wrongHz, feed.Layout.RateHz));
            }
        }
        else if (_rate.IsRight && !_isConnected)
        {
            int channels = address.ChannelsIn(_reader.Pattern!.Numbers.Length);
            feed.Connect(feed.Layout with { Channels = channels }, address.ToString(), voltsPerUnit: null);
            (_isConnected, _toldHz) = (true, 0);
        }
    }

    private void Deliver(List<float[]?> samples)
    {
        foreach (float[]? numbers in samples)
        {
            if (numbers is null)
            {
                feed.Lose(1);
            }
            else
            {
                feed.Add(address.Pick(numbers));
            }
        }

        feed.Flush();
    }

    private void Hold(string problem)
    {
        feed.Disconnect(problem);
        _isConnected = false;
    }
}
