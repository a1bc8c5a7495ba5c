using System.Runtime.InteropServices;

namespace ProstheticController.Recordings;

/// <summary>One cued recording.</summary>
/// <param name="Label">Empty only if it has targets.</param>
/// <param name="Frames">Raw frames, one after another.</param>
public sealed record Trial(string Label, float[] Frames)
{
    /// <summary>A value for each of the list's DoFs: once if they are constant, or else for every frame.</summary>
    public float[] Targets { get; init; } = [];

    /// <summary>For every frame, x, y and z of each accelerometer; empty if there is none.</summary>
    public float[] Acceleration { get; init; } = [];

    /// <summary>The raw frames just before these, in which the muscles were still letting go of a motion; often none.</summary>
    internal float[] Relaxing { get; init; } = [];

    /// <summary>The raw frames just after these, if they belong to no other trial and were kept.</summary>
    internal float[] Release { get; init; } = [];

    public ReadOnlySpan<float> TargetAt(int frame, int dofs) =>
        Targets.Length == dofs ? Targets : Targets.AsSpan(frame * dofs, dofs);

    /// <summary>Tells whether two trials have the same samples, without revealing them.</summary>
    public string Fingerprint() => Sha256.Of(MemoryMarshal.AsBytes(Frames.AsSpan()))[..16];
}
