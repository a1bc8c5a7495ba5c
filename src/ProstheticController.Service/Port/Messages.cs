using System.Text.Json.Serialization;
using ProstheticController.Clinic.Calibrating;
using ProstheticController.Control.Loop;
using ProstheticController.Decoding.Profiles;
using ProstheticController.Recordings;
using ProstheticController.Schemes;

namespace ProstheticController.Service.Port;

// What the port takes and gives, besides the status and what it stores. These are only ever added to.

public sealed record Failure(string Error);

/// <param name="CanPair">Another device can reach the port.</param>
public sealed record Access(Role Role, bool CanPair);

/// <summary>What is left out comes from the profile in use.</summary>
[JsonUnmappedMemberHandling(JsonUnmappedMemberHandling.Disallow)]
public sealed record CalibrationOrder(
    CalibrationKind? Kind = null,
    string[]? Motions = null,
    int? Repetitions = null,
    double? HoldS = null
);

[JsonUnmappedMemberHandling(JsonUnmappedMemberHandling.Disallow)]
public sealed record RepeatOrder(string[] Motions);

[JsonUnmappedMemberHandling(JsonUnmappedMemberHandling.Disallow)]
public sealed record AcceptOrder(string? Name = null);

public enum TestKind
{
    Fitts,
    Motion,
}

/// <param name="Targets">Of the Fitts test's 48.</param>
/// <param name="Repetitions">Of each motion in the Motion Test.</param>
[JsonUnmappedMemberHandling(JsonUnmappedMemberHandling.Disallow)]
public sealed record AssessmentOrder(TestKind Test, int Targets = 48, int Repetitions = 3);

/// <param name="Fault">Null mends the electrode.</param>
[JsonUnmappedMemberHandling(JsonUnmappedMemberHandling.Disallow)]
public sealed record FaultOrder(string? Fault = null);

/// <summary>The profile in use, as the page draws it.</summary>
/// <param name="Patterns">For each class, or each way of each DoF, the mean absolute value of each electrode.</param>
/// <param name="Deviations">Each electrode's usual RMS; empty before the first calibration.</param>
/// <param name="UsualMotions">What each kind of calibration records unless told otherwise.</param>
public sealed record ProfileView(
    string Decoder,
    CalibrationKind UsualKind,
    Dictionary<string, float[]> Patterns,
    float[] Deviations,
    Dictionary<CalibrationKind, string[]> UsualMotions,
    string[] KnownMotions
)
{
    internal static ProfileView Of(ControlLoop loop)
    {
        Profile profile = loop.Profile;

        return new(
            profile.Decoder,
            CalibrationPlan.UsualKind(profile),
            Scheme.Of(profile).Patterns.ToDictionary(),
            profile.IsBlank ? [] : profile.Statistics.Deviations,
            Enum.GetValues<CalibrationKind>()
                .ToDictionary(kind => kind, kind => CalibrationPlan.UsualLabels(kind, profile, loop.Tuning).ToArray()),
            [.. Motions.All.Except([Motions.Rest])]
        );
    }
}
