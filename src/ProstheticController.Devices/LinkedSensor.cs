using System.Net.Sockets;
using ProstheticController.Control;
using ProstheticController.Control.Loop;

namespace ProstheticController.Devices;

/// <summary>A sensor at the far end of a link that can drop. It connects again by itself, with back-off.</summary>
public abstract class LinkedSensor : ISensor
{
    private static readonly TimeSpan FirstPause = TimeSpan.FromMilliseconds(125);
    private static readonly TimeSpan LongestPause = TimeSpan.FromSeconds(4);

    public abstract string Description { get; }

    public abstract string LinkDelay { get; }

    public void Stream(SampleFeed feed, CancellationToken cancel)
    {
        TimeSpan pause = TimeSpan.Zero;
        while (!Pause(pause, cancel))
        {
            long framesBefore = feed.Frames;
            try
            {
                StreamOnce(feed, cancel);
            }
            catch (Exception) when (cancel.IsCancellationRequested)
            {
                return;
            }
            // A wrong set-up ends a run that has yet to begin. Once the limb is in use, it only holds.
            catch (Exception error) when (IsLinkFailure(error) || feed.Frames > 0)
            {
                feed.Disconnect(error.Message);
            }

            bool worked = feed.Frames - framesBefore >= feed.Layout.RateHz;
            pause = worked
                ? FirstPause
                : TimeSpan.FromTicks(Math.Clamp(2 * pause.Ticks, FirstPause.Ticks, LongestPause.Ticks));
        }
    }

    public virtual void Dispose() => GC.SuppressFinalize(this);

    /// <summary>
    /// Connects, calls <see cref="SampleFeed.Connect"/> and delivers frames until cancelled, leaving the device idle
    /// and closed however it ends. It must notice a link that has gone silent.
    /// </summary>
    /// <exception cref="IOException">The link failed. The message tells the user why, and what to check.</exception>
    /// <exception cref="InputException">Trying again is no use until the user changes something.</exception>
    protected abstract void StreamOnce(SampleFeed feed, CancellationToken cancel);

    /// <summary>Returns whether it was cancelled.</summary>
    protected virtual bool Pause(TimeSpan pause, CancellationToken cancel) => cancel.WaitHandle.WaitOne(pause);

    private static bool IsLinkFailure(Exception error) => error is IOException or SocketException or TimeoutException;
}
