using ProstheticController.Decoding.Profiles;
using ProstheticController.Recordings;

namespace ProstheticController.Decoding.Fitting;

/// <summary>
/// A fit on one repetition of some of a profile's motions. The others are inferred, and inferring them from yesterday's
/// inference would let errors pile up. So each check-in starts from the profile as it was before the first of them.
/// </summary>
internal static class CheckIn
{
    /// <param name="labels">Those of the trials, each of which is a single repetition.</param>
    public static bool Is(string[] labels, FitOptions options) =>
        options is { From: { } earlier, Redone.Count: 0, Dropped.Count: 0 }
        && labels.Count(label => label != Motions.Rest) > 1
        && labels.ToHashSet().IsProperSubsetOf(earlier.Labels);

    /// <param name="fit">Builds on the profile that it is given.</param>
    public static Profile Fit(Profile earlier, Func<Profile, Profile> fit)
    {
        Profile origin = earlier.Origin ?? earlier with { Composite = null, TrainedOn = null };

        // A file holds the network's weights only once.
        NetworkModel? network =
            origin.Network is { } placed && earlier.Network is { } kept
                ? placed with
                {
                    Onnx = kept.Onnx,
                    VirtualChannel = kept.VirtualChannel,
                    Checkpoint = kept.Checkpoint,
                }
                : null;
        return fit(origin with { Network = network }) with { Origin = origin };
    }
}
