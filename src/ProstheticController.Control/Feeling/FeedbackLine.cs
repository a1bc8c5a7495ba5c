using ProstheticController.Safety;
using ProstheticController.Signals;

namespace ProstheticController.Control.Feeling;

/// <summary>The way back from the output thread to the control thread, whose end takes no lock and allocates nothing.</summary>
internal sealed class FeedbackLine
{
    private const int Slots = 16;

    /// <summary>No limb has followed a command sooner than this.</summary>
    private static readonly TimeSpan Following = TimeSpan.FromMilliseconds(5);

    private readonly SpscRing<(Feedback Feedback, TimeSpan At)> _ring = new(Slots);
    private readonly List<(TimeSpan At, LimbValues Positions)> _written = [];
    private Feedback? _put;
    private (Feedback? Feedback, TimeSpan At) _newest;

    /// <summary>Output thread only, after each write.</summary>
    /// <param name="written">Where the limb has just been sent, and when.</param>
    public void Put(Feedback? feedback, (TimeSpan At, LimbValues Positions) written, TimeSpan now)
    {
        if (feedback is null)
        {
            return;
        }

        _written.Add(written);
        _written.RemoveRange(0, Math.Max(0, _written.Count - Slots));
        JointFeedback? Anchored(JointFeedback? told, int joint)
        {
            if (told is not { } fresh)
            {
                return null;
            }

            // A reading that has not changed at all may have frozen, and so says nothing of where the joint has been sent since.
            return _put?.Joints[joint] is { } known && known with { Age = fresh.Age, Sent = fresh.Sent } == fresh
                ? known with
                {
                    Age = fresh.Age,
                }
                : fresh with
                {
                    Sent = _written[
                        Math.Max(0, _written.FindLastIndex(each => each.At < now - fresh.Age - Following))
                    ].Positions[joint],
                };
        }

        _put = feedback with { Joints = [.. feedback.Joints.Select(Anchored)] };
        _ring.TryWrite([(_put, now)]);
    }

    /// <summary>Control thread only. It must come often enough to keep the ring from filling.</summary>
    public Felt Take(TimeSpan now)
    {
        for ((Feedback, TimeSpan) next = default; _ring.TryRead(new Span<(Feedback, TimeSpan)>(ref next)); )
        {
            _newest = next;
        }

        return _newest.Feedback is null
            ? default
            : new(_newest.Feedback, now > _newest.At ? now - _newest.At : default);
    }
}
