using ProstheticController.Control.Loop;
using ProstheticController.Control.Movement;
using ProstheticController.Schemes;

namespace ProstheticController.Tests.Soaking;

/// <summary>Judges each decision of two-site control: only the joint that is shown moves, and only on a sound site that is on.</summary>
internal sealed class SiteOracle(Oracle oracle, Tally tally)
{
    public void Check(in Snapshot snapshot, bool mayBeLed)
    {
        if (snapshot.Decision is not { Sites: { } report } decision)
        {
            return;
        }

        if (report.Attempt is { } attempt)
        {
            tally.Switches[attempt.Outcome] = tally.Switches.GetValueOrDefault(attempt.Outcome) + 1;
        }

        for (int joint = 0; joint < Limb.Names.Length && !mayBeLed && !decision.Command.IsOpening; joint++)
        {
            string? broken =
                decision.Command.LimbVelocities[joint] == 0 || (Limb.Digits.Contains(joint) && joint != report.Joint)
                    ? null
                : joint != report.Joint ? $"while the sites work the {Limb.Names[report.Joint]}"
                : snapshot.Profile.Sites!.Any(site => decision.Faults.Failed.Contains(site.Channel))
                    ? "on a failed site"
                : !report.Memory.Open.IsOn && !report.Memory.Close.IsOn ? "with no site on"
                : report.Attempt is { Outcome: SwitchOutcome.CoContraction } ? "in a co-contraction"
                : null;
            if (broken is not null)
            {
                oracle.Fail($"sites: the {Limb.Names[joint]} moved {broken}");
            }
        }
    }
}
