using ProstheticController.Control.Movement;
using ProstheticController.Recordings;
using ProstheticController.Safety;

namespace ProstheticController.Control.Records;

/// <summary>The velocities that a black box says were commanded, to hold a replay against.</summary>
internal sealed class RecordedVelocities(RecordedRows made, int[] joints) : IDisposable
{
    /// <summary>In ranges per second. The samples were rounded to 24 bits.</summary>
    private const float Tolerance = 0.02f;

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
            return new(new(box, [.. joints.Select(joint => $"made:velocity:{Limb.Names[joint]}")]), joints);
        }
        catch (InputException)
        {
            return null;
        }
    }

    /// <summary>For each decision in turn.</summary>
    public bool AgreeWith(Decision decision) =>
        made.At(decision.TimeS)?.Zip(joints).All(each => Agrees(each.First, decision.Command, each.Second)) != false;

    public void Dispose() => made.Dispose();

    /// <summary>A replay stops a joint at the end of its range, where a limb that stops itself was driven on.</summary>
    private static bool Agrees(float recorded, in Command replayed, int joint) =>
        Math.Abs(recorded - replayed.LimbVelocities[joint]) <= Tolerance
        || (replayed.IsDriving && (replayed.LimbPositions[joint], recorded) is (0, < 0) or (1, > 0));
}
