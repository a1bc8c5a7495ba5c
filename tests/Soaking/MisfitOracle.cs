using ProstheticController.Control.Loop;
using ProstheticController.Decoding.Adapting;
using ProstheticController.Safety;

namespace ProstheticController.Tests.Soaking;

/// <summary>Judges the decisions that are made while the learner has the band for misplaced, and counts its swaps.</summary>
internal sealed class MisfitOracle(Oracle oracle, Tally tally)
{
    private Lesson? _lesson;
    private bool _wasAdapting;

    public void Check(in Snapshot snapshot, bool mayBeLed)
    {
        if (snapshot.Decision is not { Lesson: { } lesson } decision)
        {
            return;
        }

        bool moves = decision.Command.IsDriving && decision.Command.LimbVelocities != default;
        tally.SwapsWhileMoving += moves && !ReferenceEquals(lesson.Adapted, _lesson?.Adapted) ? 1 : 0;
        _lesson = lesson;

        // The snapshot's tuning may be newer than the decision's, but a run keeps one misplaced speed throughout.
        bool mustHold = decision.Fit == ProfileFit.Misplaced && snapshot.Tuning.MisplacedSpeed == 0;
        bool holds = decision.Command.Hazard == Hazard.MisplacedBand;
        tally.MisplacedHolds += mustHold && holds ? 1 : 0;
        if (decision.Motion is { } made && lesson.InDoubt.Contains(made) && _wasAdapting && snapshot.Tuning.Adaptation)
        {
            oracle.Fail($"misfit: motion {made} was made while it was in doubt");
        }

        _wasAdapting = snapshot.Tuning.Adaptation;
        if (mustHold && decision.Command.IsDriving && !mayBeLed)
        {
            oracle.Fail($"misfit: {decision.Command.State} while the band was taken to be misplaced");
        }
    }
}
