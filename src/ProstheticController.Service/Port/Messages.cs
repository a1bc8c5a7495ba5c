using System.Text.Json.Serialization;
using ProstheticController.Clinic.Calibrating;
using ProstheticController.Clinic.Exercises;
using ProstheticController.Clinic.Lifting;
using ProstheticController.Control.Configuration;
using ProstheticController.Control.Loop;
using ProstheticController.Control.Movement;
using ProstheticController.Decoding.Profiles;
using ProstheticController.Recordings;
using ProstheticController.Schemes;

namespace ProstheticController.Service.Port;

// What the port takes and gives, besides the status and what it stores. These are only ever added to.

/// <param name="Error">The whole message.</param>
public sealed record Failure(string Error)
{
    /// <summary>What is wrong with the input, if the input was at fault.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public string? Cause { get; init; }

    /// <summary>What to do about it, if the message goes on after the cause.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public string? Remedy { get; init; }

    internal static Failure Of(Exception error) =>
        error is InputException input
            ? new(input.Message) { Cause = input.Cause, Remedy = input.Remedy }
            : new(error.Message);

    internal InputException ToException() => Cause is null ? new(Error) : new(Cause, Remedy);
}

/// <param name="CanPair">Another device can reach the port.</param>
public sealed record Access(Role Role, bool CanPair);

/// <summary>What is left out comes from the profile in use.</summary>
[JsonUnmappedMemberHandling(JsonUnmappedMemberHandling.Disallow)]
public sealed record CalibrationOrder(
    CalibrationKind? Kind = null,
    string[]? Motions = null,
    int? Repetitions = null,
    double? HoldS = null
)
{
    /// <summary>By default it builds on the profile in use, where that can be done.</summary>
    public CalibrationBasis? Basis { get; init; }

    /// <summary>Motions of the profile to learn anew. Unless others are named, only these are recorded.</summary>
    public string[]? Redo { get; init; }

    public string[]? Positions { get; init; }

    /// <summary>Each motion is made gently, and then strongly.</summary>
    public bool? VariesEffort { get; init; }

    /// <summary><c>raw</c> or <c>envelope</c>. By default it is found out from the recordings.</summary>
    public string? Signal { get; init; }
}

/// <param name="Motions">By default the three that tell the most; <c>all</c> stands for every one.</param>
/// <param name="Guided">The limb shows each motion.</param>
[JsonUnmappedMemberHandling(JsonUnmappedMemberHandling.Disallow)]
internal sealed record CheckInOrder(string[]? Motions = null, bool Guided = false);

/// <param name="Motions">Towards 0 and towards 1.</param>
/// <param name="Ways">The same two as its settings call them.</param>
/// <param name="IsDigit">A grip moves it.</param>
internal sealed record JointWords(string[] Motions, string[] Ways, bool IsDigit, bool BearsLoad);

[JsonUnmappedMemberHandling(JsonUnmappedMemberHandling.Disallow)]
internal sealed record DropOrder(string[] Motions);

[JsonUnmappedMemberHandling(JsonUnmappedMemberHandling.Disallow)]
public sealed record RepeatOrder(string[] Motions);

[JsonUnmappedMemberHandling(JsonUnmappedMemberHandling.Disallow)]
public sealed record AcceptOrder(string? Name = null)
{
    /// <summary>Nobody has looked at the review, so a profile below the floor is refused.</summary>
    [JsonInclude]
    internal bool? Unreviewed { get; init; }
}

public enum TestKind
{
    Fitts,
    Motion,
    Tac,
    Fragile,
}

/// <param name="Targets">Of the Fitts test's 48.</param>
/// <param name="Repetitions">Of each motion in the Motion Test.</param>
[JsonUnmappedMemberHandling(JsonUnmappedMemberHandling.Disallow)]
public sealed record AssessmentOrder(TestKind Test, int Targets = 48, int Repetitions = 3)
{
    /// <summary>How many each posture of the TAC test moves; by default one.</summary>
    [JsonInclude]
    internal int? Joints { get; init; }

    /// <summary>Of the TAC test; by default eight.</summary>
    [JsonInclude]
    internal int? Postures { get; init; }

    /// <summary>Of the test with fragile things; by default eight.</summary>
    [JsonInclude]
    internal int? Objects { get; init; }
}

[JsonUnmappedMemberHandling(JsonUnmappedMemberHandling.Disallow)]
internal sealed record RenameOrder(string Name);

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
    /// <summary>The motions that a calibration keeps, and that can be redone or dropped. None if it cannot be built on.</summary>
    public string[] OwnMotions { get; init; } = [];

    /// <summary>The motions that a check-in asks for. None if the profile cannot be checked in.</summary>
    public string[] CheckInMotions { get; init; } = [];

    /// <summary>Why a test cannot be taken with this profile and limb. A test that can is not listed.</summary>
    [JsonInclude]
    internal Dictionary<TestKind, string>? RefusedTests { get; init; }

    /// <summary>The joints that the wearer can steer in the TAC test and in practice.</summary>
    [JsonInclude]
    internal string[]? SteerableJoints { get; init; }

    /// <summary>Every joint that a limb can have, by name, whether or not this one has it.</summary>
    [JsonInclude]
    internal Dictionary<string, JointWords>? AllJoints { get; init; }

    /// <summary>The wearer has no profile of their own yet.</summary>
    [JsonInclude]
    internal bool NeedsFitting { get; init; }

    /// <param name="isWearers">The profile is not a stand-in for one of the wearer's own.</param>
    internal static ProfileView Of(ControlLoop loop, bool isWearers)
    {
        (Profile profile, Tuning tuning) = (loop.Profile, loop.Tuning);
        var clinic = SchemeClinic.Of(profile);
        bool canBuildOn = isWearers && clinic.CanBeBuiltOn;
        (TestKind Test, InputException? Obstacle)[] tests =
        [
            (TestKind.Fitts, FittsTest.Obstacle(profile, tuning)),
            (TestKind.Motion, CuedMotionTest.Obstacle(profile, tuning)),
            (TestKind.Tac, PostureTask.Obstacle(profile, tuning)),
            (TestKind.Fragile, FragileTask.Obstacle(profile, tuning)),
        ];

        return new(
            profile.Decoder,
            CalibrationPlan.UsualKind(profile),
            Scheme.Of(profile).Patterns.ToDictionary(),
            profile.IsBlank ? [] : profile.Statistics.Deviations,
            Enum.GetValues<CalibrationKind>()
                .ToDictionary(kind => kind, kind => CalibrationPlan.UsualLabels(kind, profile, tuning).ToArray()),
            [.. Motions.Every.Except([Motions.Rest]).Where(tuning.LimbJoints.CanMake)]
        )
        {
            OwnMotions = canBuildOn ? [.. clinic.CalibratedMotions] : [],
            CheckInMotions = canBuildOn ? [.. new CheckInRoutine(new HeldRoutine()).UsualMotions(profile, tuning)] : [],
            SteerableJoints = [.. PostureTask.JointsOf(profile, tuning).Select(joint => Limb.Names[joint])],
            AllJoints = Anatomy.Joints.ToDictionary(
                joint => joint.Name,
                joint => new JointWords(
                    [joint.Falling.Motion, joint.Rising.Motion],
                    [joint.Falling.Word, joint.Rising.Word],
                    joint.IsDigit,
                    joint.BearsLoad
                )
            ),
            NeedsFitting = profile.IsBlank || !isWearers,
            RefusedTests = tests
                .Where(each => each.Obstacle is not null)
                .ToDictionary(each => each.Test, each => each.Obstacle!.Message),
        };
    }
}
