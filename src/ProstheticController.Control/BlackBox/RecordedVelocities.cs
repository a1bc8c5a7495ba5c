using ProstheticController.Control.Movement;
using ProstheticController.Recordings;
using ProstheticController.Safety;

namespace ProstheticController.Control.Records;

/// <summary>The velocities that a black box says were commanded, to hold a replay against.</summary>
internal sealed class RecordedVelocities(RecordingReader made, double sampleRateHz) : IDisposable
{
    /// <summary>In ranges per second. The samples were rounded to 24 bits.</summary>
    private const float Tolerance = 0.02f;

    private readonly float[] _velocities = new float[Limb.Joints.Length];
    private long _rows;

    /// <summary>Null for a copy that has only the EMG and the annotations.</summary>
    public static RecordedVelocities? In(RecordingReader box)
    {
        try
        {
            string names = string.Join(',', Limb.Joints.Select(joint => $"made:velocity:{joint}"));
            return new(box.Beside(new ReadOptions { Channels = names }), box.RateHz);
        }
        catch (InputException)
        {
            return null;
        }
    }

    /// <summary>For each decision in turn.</summary>
    public bool AgreeWith(Decision decision)
    {
        // A row holds what stood at the end of its stretch of frames.
        long row = (long)((decision.TimeS - (0.5 / sampleRateHz)) * made.RateHz);
        while (_rows <= row && made.Read(_velocities))
        {
            _rows++;
        }

        return _rows <= row || _velocities.Index().All(joint => Agrees(joint.Item, decision.Command, joint.Index));
    }

    public void Dispose() => made.Dispose();

    /// <summary>A replay stops a joint at the end of its range, where a limb that stops itself was driven on.</summary>
    private static bool Agrees(float recorded, in Command replayed, int joint) =>
        Math.Abs(recorded - replayed.Velocities[joint]) <= Tolerance
        || (replayed.IsDriving && (replayed.Positions[joint], recorded) is (0, < 0) or (1, > 0));
}
