using ProstheticController.Control.Loop;
using ProstheticController.Decoding.Profiles;
using ProstheticController.Devices;
using ProstheticController.Devices.SerialText;
using ProstheticController.Signals;

namespace ProstheticController.Tests.Devices.SerialText;

/// <summary>A sketch against a profile for 2 channels at 100 Hz, on a virtual clock.</summary>
public sealed class SerialRelayTests : IDisposable
{
    private readonly AutoResetEvent _wake = new(false);
    private readonly Sketch _sketch = new();
    private readonly SampleFeed _feed;
    private SerialRelay _relay;

    public SerialRelayTests()
    {
        _feed = new SampleFeed(Profile.Blank(new SensorLayout(2, 100)), new LoopClock(_sketch.Time), _wake, 200_000);
        _relay = Open("serial://port");
    }

    public void Dispose() => _wake.Dispose();

    [Fact]
    public void A_sketch_that_runs_slow_and_drifts_is_never_held_and_its_rate_is_measured()
    {
        Pass(seconds: 1.3);
        foreach (double rateHz in (double[])[93, 92, 96, 108, 92, 92])
        {
            _sketch.RateHz = rateHz;
            Assert.Equal(10 * rateHz, Pass(seconds: 10), tolerance: 4);
        }

        Assert.Equal((null, 1, 0), (_feed.Status.Problem, _feed.Status.Connections, _feed.Status.LostFrames));
        Assert.Equal(95.5, _feed.Status.MeasuredRateHz!.Value, tolerance: 0.5);
    }

    [Theory]
    [InlineData(10)]
    [InlineData(83)]
    [InlineData(125)]
    [InlineData(1000)]
    public void A_wrong_rate_gives_no_sample_and_both_rates_are_named(double rateHz)
    {
        _sketch.RateHz = rateHz;
        Assert.Equal(0, Pass(seconds: 20));
        string[] words = _feed.Status.Problem!.Split("the board sends ")[1].Split(' ', 2);
        Assert.Equal(rateHz, int.Parse(words[0], null), tolerance: 0.02 * rateHz);
        Assert.StartsWith("Hz, but the profile is for 100 Hz", words[1]);
    }

    [Theory]
    [InlineData(50)]
    [InlineData(200)]
    public void A_rate_that_goes_wrong_stops_the_samples_until_it_is_right_again(double rateHz)
    {
        Pass(seconds: 3);
        _sketch.RateHz = rateHz;
        Pass(seconds: 1.3);
        Assert.Equal(0, Pass(seconds: 5));
        Assert.Contains("the profile is for 100 Hz", _feed.Status.Problem);

        _sketch.RateHz = 100;
        Pass(seconds: 1.3);
        Assert.Equal(100, Pass(seconds: 1), tolerance: 3);
        Assert.Null(_feed.Status.Problem);
    }

    [Fact]
    public void A_stall_costs_one_line_and_is_no_wrong_rate()
    {
        Pass(seconds: 3);
        _sketch.Time.Advance(TimeSpan.FromMilliseconds(400));
        Assert.Equal(200, Pass(seconds: 2), tolerance: 3);
        Assert.Equal((null, 1, 1), (_feed.Status.Problem, _feed.Status.Connections, _feed.Status.LostFrames));
    }

    [Fact]
    public void Text_in_place_of_samples_is_quoted_and_the_samples_are_taken_up_after_it()
    {
        Func<int, string> samples = _sketch.Line;
        Pass(seconds: 3);
        _sketch.Line = _ => "ADC not found";
        Assert.Equal(0, Pass(seconds: 2));
        Assert.Contains("prints 'ADC not found'", _feed.Status.Problem);

        _sketch.Line = samples;
        Assert.InRange(Pass(seconds: 2), 80, 100);
        Assert.Null(_feed.Status.Problem);
    }

    [Fact]
    public void A_burst_of_other_numbers_is_not_taken_for_samples()
    {
        Pass(seconds: 3);
        _sketch.Line = _ => "gain:5,offset:6";
        Assert.Equal(0, Pass(seconds: 0.5));
        Assert.Contains("changed their form", _feed.Status.Problem);
    }

    [Fact]
    public void Columns_are_picked_in_the_order_that_they_are_named()
    {
        (_relay, _sketch.Line) = (Open("serial://port?channels=3,2"), number => $"{number} 20 30");
        Pass(seconds: 2);
        Assert.Equal([30, 20], Take());
    }

    [Theory]
    [InlineData("serial://port", "has 3 channels at 100 Hz, but the profile is for 2 channels")]
    [InlineData("serial://port?channels=3-4", "has no column 4; give channels from 1 to 3")]
    public void Other_channels_than_the_profiles_are_refused(string address, string words)
    {
        (_relay, _sketch.Line) = (Open(address), _ => "1,2,3");
        Assert.Contains(words, Assert.Throws<InputException>(() => Pass(seconds: 2)).Message);
    }

    [Theory]
    [InlineData("serial:", "serial:///dev/PORT")]
    [InlineData("serial://port?rate=100", "serial:///dev/PORT")]
    [InlineData("serial://port?baud=fast", "whole number")]
    [InlineData("serial://port?baud=0", "from 300")]
    [InlineData("serial://port?channels=1,1", "each column once")]
    public void A_wrong_address_is_refused(string address, string words) =>
        Assert.Contains(words, Assert.Throws<InputException>(() => Open(address)).Message);

    private SerialRelay Open(string address) => new(SerialAddress.From(new Address(address)), _feed, _sketch.Time);

    /// <summary>Returns how many frames reached the feed.</summary>
    private double Pass(double seconds)
    {
        (long from, long before) = (_sketch.Time.GetTimestamp(), _feed.Frames);
        while (_sketch.Time.GetElapsedTime(from).TotalSeconds < seconds)
        {
            _relay.Take(_sketch.Read(SerialRelay.Silence));
        }

        return _feed.Frames - before;
    }

    private float[] Take()
    {
        float[] frame = new float[_feed.Width];
        Assert.True(_feed.TryTake(frame, out _));
        return frame[..2];
    }
}
