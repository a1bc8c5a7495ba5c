using System.Numerics.Tensors;
using ProstheticController.Control.Configuration;
using ProstheticController.Decoding.Profiles;
using ProstheticController.Safety;
using ProstheticController.Signals;

namespace ProstheticController.Control.Stages;

/// <summary>
/// The request stage that holds the limb when a contraction is too long or too steady for a muscle. It is the last
/// guard against an electrode fault that cannot be told from one.
/// </summary>
internal sealed class ContractionLimit(Profile profile)
{
    /// <summary>A briefer pause or stray decision does not end a contraction, since a fault flickers too.</summary>
    private const double PauseS = 0.4;

    /// <summary>A muscle's level wanders by far more than this share of itself within <see cref="SteadyS"/>.</summary>
    private const float SteadyRange = 0.02f;

    private const double SteadyS = 2;

    /// <summary>For each class, or else each way of each joint: when it began to be asked for, and when it last was.</summary>
    private readonly (double FromS, double ToS)[] _spells = new (double, double)[
        Math.Max(profile.Labels.Length, Ways.Count)
    ];

    private (double FromS, float Least, float Most) _steady;
    private double _nowS = 2 * PauseS;

    public static Parameter<Tuning> Longest { get; } =
        new(
            "longest_contraction_s",
            "Longest contraction",
            2,
            120,
            "s",
            "One motion that is asked for longer than this holds the limb, until the wearer relaxes.",
            t => t.LongestContractionS,
            (t, v) => t with { LongestContractionS = v }
        );

    public Proposal Apply(in Proposal proposal, in StepContext context, ReadOnlySpan<float> levels)
    {
        _nowS += context.Period.TotalSeconds;

        // A joint that is placed stays where a contraction keeps it, and an exercise may ask for anything.
        if (proposal.Request.AtRest || proposal.Request.LimbVelocities == default || context.Supervision is not null)
        {
            _steady = (_nowS, float.PositiveInfinity, 0);
            return proposal;
        }

        ref (double FromS, double ToS) spell = ref _spells[
            proposal.Motion ?? FastestWay(proposal.Request.LimbVelocities)
        ];
        spell = (_nowS - spell.ToS > PauseS ? _nowS : spell.FromS, _nowS);

        float level = Loudest(levels, context.Missing);
        (float least, float most) = (Math.Min(_steady.Least, level), Math.Max(_steady.Most, level));
        _steady = most - least > SteadyRange * most ? (_nowS, level, level) : (_steady.FromS, least, most);

        bool isImplausible =
            _nowS - spell.FromS > context.Tuning.LongestContractionS || _nowS - _steady.FromS > SteadyS;
        return proposal.With(isImplausible ? Hazard.ImplausibleContraction : Hazard.None);
    }

    private static int FastestWay(in LimbValues velocities)
    {
        int joint = TensorPrimitives.IndexOfMaxMagnitude<float>(velocities);
        return Ways.Number(joint, velocities[joint]);
    }

    private float Loudest(ReadOnlySpan<float> levels, ChannelSet missing)
    {
        float loudest = 0;
        for (int channel = 0; channel < levels.Length; channel++)
        {
            loudest = missing.Contains(channel)
                ? loudest
                : Math.Max(loudest, levels[channel] / profile.Statistics.Deviations[channel]);
        }

        return loudest;
    }
}
