using ProstheticController.Control.Loop;
using ProstheticController.Control.Movement;
using ProstheticController.Decoding.Profiles;
using ProstheticController.Safety;

namespace ProstheticController.Tests.Soaking;

/// <summary>Judges each decision whose window had lost frames, from the samples and decisions that the loop publishes.</summary>
internal sealed class BridgeOracle(Oracle oracle, Tally tally)
{
    private Snapshot? _decided;
    private long _nextFrame;
    private TimeSpan? _droppedAt;
    private long _lastLost = long.MinValue;

    /// <param name="mayBeLed">A limb that is led does not move on the signal.</param>
    public void Check(in Snapshot snapshot, bool mayBeLed)
    {
        (SampleBlock samples, Profile profile) = (snapshot.Samples, snapshot.Profile);

        // While the output is stuck for seconds, samples are dropped, and the rest no longer line up with the decisions.
        bool isLate =
            snapshot.Decision is not null && snapshot.At - snapshot.Timing.FilteredAt > TimeSpan.FromMilliseconds(200);
        _droppedAt = samples.First == _nextFrame ? _droppedAt : snapshot.At;
        if (isLate || snapshot.At == _droppedAt || !ReferenceEquals(profile, _decided?.Profile))
        {
            (_decided, _lastLost) = (null, long.MinValue);
        }

        _nextFrame = samples.First + samples.Count;
        for (int frame = 0; frame < samples.Count && _decided is not null; frame++)
        {
            _lastLost = samples[frame][..profile.Layout.Channels].ContainsAnyExcept(float.NaN)
                ? _lastLost
                : samples.First + frame;
        }

        if (snapshot.Decision is not { } decision)
        {
            return;
        }

        tally.Hazards.Add(decision.Command.Hazard);
        if (
            _decided?.Decision is { } before
            && Math.Abs((1000 * (decision.TimeS - before.TimeS)) - profile.FrontEnd.StepMs) < 1
            && _lastLost >= _nextFrame - profile.Layout.FramesIn(profile.FrontEnd.WindowMs)
            && !mayBeLed
            && !decision.Command.IsOpening
        )
        {
            Compare(before.Command, decision.Command);
        }

        _decided = snapshot;
    }

    private void Compare(in Command before, in Command after)
    {
        tally.BridgedMoves += after.Velocities == default ? 0 : 1;
        for (int joint = 0; joint < Limb.Joints.Length; joint++)
        {
            (float was, float now) = (before.Velocities[joint], after.Velocities[joint]);
            if (now < Math.Min(0, was) || now > Math.Max(0, was))
            {
                oracle.Fail($"bridge: {Limb.Joints[joint]} went from {was} to {now} on lost samples");
            }
        }
    }
}
