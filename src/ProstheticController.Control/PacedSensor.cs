using ProstheticController.Control.Loop;
using ProstheticController.Signals;

namespace ProstheticController.Control;

/// <summary>A source whose frames exist ahead of time, and which lets them out at a real sensor's pace.</summary>
public abstract class PacedSensor(SensorLayout layout, double? voltsPerUnit = null) : ISensor
{
    private static readonly TimeSpan PacketPeriod = TimeSpan.FromMilliseconds(8);

    public abstract string Description { get; }

    public virtual string? Cue => null;

    /// <summary>By the feed's clock, the instant from which its frames fall due.</summary>
    internal TimeSpan StartedAt { get; private set; }

    /// <summary>How many values follow the EMG in each frame.</summary>
    protected virtual int AccelerationAxes => 0;

    public void Stream(SampleFeed feed, CancellationToken cancel)
    {
        float[] frame = new float[layout.Channels + AccelerationAxes];
        feed.Connect(layout, Description, voltsPerUnit);
        TimeSpan start = StartedAt = feed.Now;
        for (long sent = 0; !cancel.WaitHandle.WaitOne(PacketPeriod); feed.Flush())
        {
            for (long due = (long)((feed.Now - start).TotalSeconds * layout.RateHz); sent < due; sent++)
            {
                if (!Next(frame))
                {
                    feed.Flush();
                    return;
                }

                feed.Add(frame);
            }
        }
    }

    public virtual void Dispose() => GC.SuppressFinalize(this);

    /// <summary>Fills in the next frame, or returns false at the end.</summary>
    protected abstract bool Next(Span<float> frame);
}
