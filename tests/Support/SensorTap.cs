using ProstheticController.Control;
using ProstheticController.Control.Loop;
using ProstheticController.Decoding.Profiles;

namespace ProstheticController.Tests.Support;

/// <summary>Runs a sensor into the production feed, with room enough that a busy machine loses nothing.</summary>
internal sealed class SensorTap : IDisposable
{
    private readonly AutoResetEvent _wake = new(false);
    private readonly CancellationTokenSource _stop = new();
    private readonly ISensor _sensor;

    /// <summary>Takes over the sensor.</summary>
    public SensorTap(ISensor sensor, Profile profile)
    {
        _sensor = sensor;
        Feed = new SampleFeed(profile, new LoopClock(TimeProvider.System), _wake, capacityMs: 200_000);
        Streaming = Task.Factory.StartNew(() => sensor.Stream(Feed, _stop.Token), TaskCreationOptions.LongRunning);
    }

    public SampleFeed Feed { get; }

    /// <summary>Fails if the sensor gives up.</summary>
    public Task Streaming { get; }

    /// <summary>Waits for the next frames, as the control thread would get them, one after another.</summary>
    public float[] Take(int frames)
    {
        Eventually.Holds(
            () => Feed.Waiting >= frames || Streaming.IsCompleted,
            () => $"only {Feed.Waiting} frames came: {Feed.Status}"
        );
        Assert.True(Feed.Waiting >= frames, Streaming.Exception?.ToString());
        float[] samples = new float[frames * Feed.Layout.Channels];
        float[] frame = new float[Feed.Width];
        for (int at = 0; at < samples.Length; at += Feed.Layout.Channels)
        {
            Feed.TryTake(frame, out _);
            Array.Copy(frame, 0, samples, at, Feed.Layout.Channels);
        }

        return samples;
    }

    public void Dispose()
    {
        _stop.Cancel();
        Eventually.Holds(() => Streaming.IsCompleted, () => "the sensor did not stop");
        _sensor.Dispose();
        _stop.Dispose();
        _wake.Dispose();
    }
}
