using ProstheticController.Control.Loop;
using ProstheticController.Control.Movement;
using ProstheticController.Safety;

namespace ProstheticController.Tests.Soaking;

/// <summary>Judges a hand that feels: its true force keeps to the limit, and its feedback moves nothing.</summary>
internal sealed class GraspOracle(Scheduler clock, FaultyTouch touch, double? limitN, Tally tally)
{
    /// <summary>An object that is put into a hand in mid-movement meets steps that were decided before it was there.</summary>
    private const double SettlesMs = 450;

    private readonly double[] _excusedN = new double[Limb.Names.Length];
    private string _grip = "power";
    private bool _reshapes;

    /// <summary>For each command at the limb. Says what is wrong, if anything.</summary>
    public string? Check(in Command command, LimbValues from)
    {
        foreach (int joint in Enumerable.Range(0, Limb.Names.Length))
        {
            (double before, double forceN) = (
                touch.ForceAt(joint, from[joint]),
                touch.ForceAt(joint, command.LimbPositions[joint])
            );
            _excusedN[joint] = clock.NowMs - touch.PutAtMs > SettlesMs ? _excusedN[joint] : forceN;
            tally.PressesAtTheLimit += forceN > before && forceN > 0.8 * limitN ? 1 : 0;
            if (
                forceN > before
                && forceN
                    > Math.Max(_excusedN[joint], limitN + FaultyTouch.MostNoiseN + 0.01 ?? double.PositiveInfinity)
            )
            {
                return $"force: {Limb.Names[joint]} went from {before:0.00} N to {forceN:0.00} N, past {limitN:0.00} N";
            }
        }

        return null;
    }

    /// <summary>For each decision. A finger goes only where its own motion, the hand's or a new grip that has met nothing takes it.</summary>
    public string? Check(in Snapshot snapshot, bool mayBeLed)
    {
        if (snapshot.Decision is not { } decision)
        {
            return null;
        }

        tally.Contacts += decision.Touching != 0 ? 1 : 0;
        (_reshapes, _grip) = ((_reshapes || decision.Command.GripName != _grip), decision.Command.GripName);
        LimbValues wanted = decision.LimbWanted;
        foreach (int joint in Enumerable.Range(0, Limb.Names.Length).Where(joint => touch.Ways[joint] != 0))
        {
            float closing = touch.Ways[joint] * decision.Command.LimbVelocities[joint];
            bool isAsked =
                wanted[joint] * decision.Command.LimbVelocities[joint] > 0
                || (joint != Limb.Hand && wanted[Limb.Hand] * closing > 0);
            if (
                closing != 0
                && !isAsked
                && !mayBeLed
                && !decision.Command.IsOpening
                && !(_reshapes && joint != Limb.Hand)
            )
            {
                return $"feedback: {Limb.Names[joint]} {(closing > 0 ? "closed" : "opened")} unasked";
            }
        }

        _reshapes &= decision.Touching == 0;
        return null;
    }
}
