using System.Numerics.Tensors;
using ProstheticController.Control.Stages;
using ProstheticController.Decoding.Intending;
using ProstheticController.Decoding.Profiles;
using ProstheticController.Safety;

namespace ProstheticController.Schemes;

/// <summary>
/// Puts a regressor's estimates before the intent model. Its motions are the ways of the joints, each with the pattern of
/// whichever calibrated class makes it and is most like the signal. Ways may be combined as they never were in the
/// calibration, so the largest stands for the whole blend. It allocates nothing once made.
/// </summary>
internal sealed class BlendedWays
{
    /// <summary>A class makes a way if its target goes this share as far as the purest one's.</summary>
    private const float FirmShare = 0.6f;

    private readonly MotionPatterns _classes;
    private readonly MotionPatterns _ways;

    /// <summary>For each way, the classes that make it.</summary>
    private readonly int[][] _makers;
    private readonly Likeness[] _likenesses;
    private readonly float[] _blend;

    /// <param name="dofs">For each joint, the DoF that moves it, or −1.</param>
    public BlendedWays(Profile profile, int[] dofs)
    {
        (float[][] patterns, RegressionModel model) = (profile.Statistics.Patterns, profile.Regression!);
        int[] all = [.. Enumerable.Range(0, patterns.Length)];
        (int Way, int Purest, int[] Makers)[] taught =
        [
            .. from joint in dofs.Index()
            where joint.Item >= 0
            from sign in (int[])[1, -1]
            let purest = model.PurestClass(joint.Item, sign) ?? -1
            where purest >= 0
            let least = FirmShare * sign * model.Targets[purest][joint.Item]
            select (
                Ways.Number(joint.Index, sign),
                purest,
                all.Where(label => sign * model.Targets[label][joint.Item] >= least).ToArray()
            ),
        ];
        float[] rest = patterns[profile.Statistics.QuietestClass()];
        _classes = new(profile, all, patterns, rest);
        _ways = new(
            profile,
            [.. taught.Select(each => each.Way)],
            [.. taught.Select(each => patterns[each.Purest])],
            rest
        );
        _makers = [.. taught.Select(each => each.Makers)];
        (_likenesses, _blend) = (new Likeness[all.Length], new float[rest.Length]);
    }

    public bool AreMeant(Ways asked, in LimbValues intent, in StepContext context)
    {
        context.Intent.Model.Compare(_classes, _likenesses);
        Span<int> found = stackalloc int[Ways.Count];
        (int count, float largest) = (0, 0);
        Array.Clear(_blend);
        for (int motion = 0; motion < _ways.Count; motion++)
        {
            float[] pattern = _classes.Patterns[Nearest(_makers[motion])];
            _ways.Replace(motion, pattern);
            if (!asked.Contains(_ways.Ids[motion]))
            {
                continue;
            }

            // The muscles' powers add.
            float size = Math.Abs(intent[Ways.JointOf(_ways.Ids[motion])]);
            for (int channel = 0; channel < pattern.Length; channel++)
            {
                _blend[channel] = float.Hypot(_blend[channel], size * pattern[channel]);
            }

            found[count++] = motion;
            if (size > largest)
            {
                (largest, found[count - 1], found[0]) = (size, found[0], motion);
            }
        }

        if (count > 1)
        {
            TensorPrimitives.Divide(_blend, largest, _blend);
            _ways.Replace(found[0], _blend);
        }

        return context.Intent.Confirms(_ways, found[..count], context);
    }

    private int Nearest(int[] labels)
    {
        int nearest = labels[0];
        foreach (int label in labels)
        {
            nearest = _likenesses[label].Distance < _likenesses[nearest].Distance ? label : nearest;
        }

        return nearest;
    }
}
