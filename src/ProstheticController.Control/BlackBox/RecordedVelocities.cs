using ProstheticController.Control.Movement;
using ProstheticController.Recordings;
using ProstheticController.Safety;

namespace ProstheticController.Control.Records;

/// <summary>The velocities that a black box says were commanded, to hold a replay against.</summary>
internal sealed class RecordedVelocities(RecordingReader made, double sampleRateHz, int[] joints) : IDisposable
{
    /// <summary>In ranges per second. The samples were rounded to 24 bits.</summary>
    private const float Tolerance = 0.02f;

    private readonly float[] _velocities = new float[joints.Length];
    private long _rows;

    /// <summary>Null for a copy that has only the EMG and the annotations.</summary>
    public static RecordedVelocities? In(RecordingReader box)
    {
        try
        {
            int[] joints = (
                box
                    .Info.Events.Select(each => each.About(Chronicle.JointsTopic))
                    .FirstOrDefault(each => each is not null)
                    is { } limb
                    ? JointSet.Parse(limb, problem => new(problem))
                    : JointSet.Usual
            )
                .Shown
                .Numbers;
            string names = string.Join(',', joints.Select(joint => $"made:velocity:{Limb.Names[joint]}"));
            return new(box.Beside(new ReadOptions { Channels = names }), box.RateHz, joints);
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

        return _rows <= row || _velocities.Zip(joints).All(each => Agrees(each.First, decision.Command, each.Second));
    }

    public void Dispose() => made.Dispose();

    /// <summary>A replay stops a joint at the end of its range, where a limb that stops itself was driven on.</summary>
    private static bool Agrees(float recorded, in Command replayed, int joint) =>
        Math.Abs(recorded - replayed.LimbVelocities[joint]) <= Tolerance
        || (replayed.IsDriving && (replayed.LimbPositions[joint], recorded) is (0, < 0) or (1, > 0));
}
