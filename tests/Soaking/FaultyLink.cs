using ProstheticController.Control.Loop;

namespace ProstheticController.Tests.Soaking;

/// <summary>The sensor's thread: a radio with a clock of its own.</summary>
internal sealed class FaultyLink(Arm arm, SampleFeed feed, Scheduler clock, Halts halts, Random random, bool isEnvelope)
{
    /// <summary>The longest that a flat stream may take to recognise, as the safety page gives it.</summary>
    private const double FlatMs = 80 + 16;

    // The safety page's limit on what may be lost, and the stretch of signal in which it counts.
    private const double MostLostMs = 60;
    private const double StretchMs = 128;

    private readonly Queue<long> _lostLately = [];
    private long _sent;
    private readonly double _packetMs = random.Scale(8, 60);
    private readonly double _drift = random.Between(0.98, 1.02);
    private double _sampledAtMs;
    private double _owedFrames;
    private int _flatFrames;

    /// <summary>The amount is the longest time between packets.</summary>
    public Spell Bursts { get; set; }

    /// <summary>The amount multiplies the rate.</summary>
    public Spell Pace { get; set; }

    /// <summary>Nothing comes, and nothing tells what was missed.</summary>
    public double SilentUntilMs { get; set; }

    /// <summary>Nothing comes, and then all of it does.</summary>
    public double StalledUntilMs { get; set; }

    public double FlatUntilMs { get; set; }

    public bool LosesNext { get; set; }

    /// <summary>The amount is the share of packets that are lost.</summary>
    public Spell Loss { get; set; }

    /// <summary>Returns the time until the next packet.</summary>
    public double Deliver(VirtualThread control)
    {
        double nowMs = clock.NowMs;
        double framesPerMs = feed.Layout.RateHz / 1000 * Pace.At(nowMs, _drift);
        _owedFrames += nowMs < SilentUntilMs ? 0 : (nowMs - _sampledAtMs) * framesPerMs;
        _sampledAtMs = nowMs;
        int frames = nowMs < StalledUntilMs ? 0 : (int)_owedFrames;
        if (frames > 0)
        {
            _owedFrames -= frames;
            Send(frames, nowMs);
            feed.Flush();
            control.WakeAt(nowMs + random.NextDouble());
        }

        return nowMs < Bursts.UntilMs ? random.Between(1, Bursts.Amount) : _packetMs;
    }

    private void Send(int frames, double nowMs)
    {
        halts.DataArrived();
        if (LosesNext || (nowMs < Loss.UntilMs && random.NextDouble() < Loss.Amount))
        {
            (LosesNext, _flatFrames) = (false, 0);
            feed.Lose(frames);
            CountLost(frames);
        }
        else
        {
            bool isFlat = nowMs < FlatUntilMs;
            for (int i = 0; i < frames; i++)
            {
                Span<float> frame = arm.Next(nowMs);
                frame[..(isFlat ? frame.Length : 0)].Clear();
                feed.Add(frame);
            }

            _sent += frames;
            _flatFrames = isFlat ? _flatFrames + frames : 0;
        }

        // Envelopes that are all zero are a wearer at rest.
        halts.Set(Cause.FlatStream, !isEnvelope && _flatFrames > feed.Layout.FramesIn(FlatMs));
    }

    private void CountLost(int frames)
    {
        for (int i = 0; i < frames; i++)
        {
            _lostLately.Enqueue(_sent++);
            while (feed.Layout.DurationOf(_sent - _lostLately.Peek()).TotalMilliseconds > StretchMs)
            {
                _lostLately.Dequeue();
            }

            if (feed.Layout.DurationOf(_lostLately.Count).TotalMilliseconds > MostLostMs)
            {
                halts.Strike(Cause.LostSamples);
            }
        }
    }
}
