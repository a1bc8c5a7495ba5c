using ProstheticController.Control;
using ProstheticController.Control.Loop;
using ProstheticController.Decoding.Profiles;
using ProstheticController.Signals;

namespace ProstheticController.Devices.Checking;

/// <summary>A few seconds of a sensor, through the driver and the feed that the control loop would have.</summary>
/// <param name="Frames">As the control thread takes them, but in the sensor's own unit.</param>
/// <param name="Arrivals">Of each frame.</param>
/// <param name="Status">As it stood at the end.</param>
internal sealed record Listening(
    SensorLayout Layout,
    float[][] Frames,
    TimeSpan[] Arrivals,
    long Packets,
    SensorStatus Status
)
{
    /// <summary>Long enough for the checks of rate and loss, and to tell a stuck envelope from one that clips.</summary>
    private static readonly TimeSpan Duration = TimeSpan.FromSeconds(2.5);

    /// <summary>Outlasts the search for an armband and a try at connecting to it.</summary>
    private static readonly TimeSpan Patience = TimeSpan.FromSeconds(40);
    private static readonly TimeSpan PollPeriod = TimeSpan.FromMilliseconds(50);

    /// <exception cref="InputException">The sensor refuses the profile, as it would end a run.</exception>
    public static Listening To(ISensor sensor, Profile profile)
    {
        using var wake = new AutoResetEvent(false);
        using var stop = new CancellationTokenSource();
        var feed = new SampleFeed(profile, new LoopClock(TimeProvider.System), wake, 4 * Duration.TotalMilliseconds);
        feed.ConvertTo(null);
        Task streaming = Task.Factory.StartNew(() => sensor.Stream(feed, stop.Token), TaskCreationOptions.LongRunning);
        bool Await(Func<bool> done, TimeSpan most)
        {
            for (TimeSpan end = feed.Now + most; !done() && !streaming.IsCompleted && feed.Now < end; )
            {
                Thread.Sleep(PollPeriod);
            }

            return done();
        }

        // A link that has failed once is given a little longer to come up.
        Await(() => feed.Waiting > 0 || feed.Status.Problem is not null, Patience);
        if (Await(() => feed.Waiting > 0, Duration))
        {
            Await(() => false, Duration);
        }

        SensorStatus status = feed.Status;
        stop.Cancel();
        streaming.GetAwaiter().GetResult();

        (float[][] frames, var arrivals) = (new float[feed.Waiting][], new TimeSpan[feed.Waiting]);
        for (int at = 0; at < frames.Length; at++)
        {
            feed.TryTake(frames[at] = new float[feed.Width], out arrivals[at]);
        }

        return new(profile.Layout, frames, arrivals, feed.Packets, status);
    }

    /// <summary>Without those that were lost.</summary>
    public float[] SamplesOf(int channel) => [.. Frames.Select(frame => frame[channel]).Where(float.IsFinite)];
}
