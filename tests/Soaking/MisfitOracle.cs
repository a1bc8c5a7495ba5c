using ProstheticController.Control.Loop;
using ProstheticController.Decoding.Adapting;

namespace ProstheticController.Tests.Soaking;

/// <summary>Judges the decisions that are made while the learner has the band for misplaced, and counts its swaps.</summary>
internal sealed class MisfitOracle(Oracle oracle, Tally tally)
{
    private Lesson? _lesson;

    public void Check(in Snapshot snapshot, bool mayBeLed)
    {
        if (snapshot.Decision is not { Lesson: { } lesson } decision)
        {
            return;
        }

        bool moves = decision.Command.Velocities != default;
        tally.SwapsWhileMoving += moves && !ReferenceEquals(lesson.Adapted, _lesson?.Adapted) ? 1 : 0;
        _lesson = lesson;

        // The snapshot's tuning may be newer than the decision's, but a run keeps one misplaced speed throughout.
        if (
            decision is { Fit: ProfileFit.Misplaced, Command.IsDriving: true }
            && snapshot.Tuning.MisplacedSpeed == 0
            && !mayBeLed
        )
        {
            tally.MisplacedHolds++;
            if (moves)
            {
                oracle.Fail("misfit: the limb moved while the band was taken to be misplaced");
            }
        }
    }
}
