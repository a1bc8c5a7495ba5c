using System.Collections.Immutable;
using ProstheticController.Control.Configuration;
using ProstheticController.Control.Movement;
using ProstheticController.Control.Stages;
using ProstheticController.Safety;

namespace ProstheticController.Control.Feeling;

/// <summary>
/// The request stage that heeds the limb's feedback. It stops each finger on what it meets, slows a hot motor, and tells
/// the gate how hard each finger presses. It allocates nothing.
/// </summary>
internal sealed class Grasp
{
    /// <summary>A finger is sent no further than this beyond where it is.</summary>
    private const float MostLead = 0.2f;

    /// <summary>In ranges per second: what Gentle means for a finger whose force is not known.</summary>
    private const float GentleSpeedPerS = 0.25f;

    // From this heat a motor slows, down to this share of its speed, and from the last it tightens no more.
    private const float Warm = 0.6f;
    private const float HottestShare = 0.25f;
    private const float Hot = 0.8f;

    private readonly Contact[] _contacts = new Contact[LimbValues.Capacity];
    private readonly Tightening[] _tightenings = new Tightening[LimbValues.Capacity];
    private readonly bool[] _wasStopped = new bool[LimbValues.Capacity];
    private readonly Squeeze[] _squeezes = new Squeeze[LimbValues.Capacity];

    /// <summary>The joints that close on things.</summary>
    public static ImmutableArray<int> Fingers { get; } = Limb.Digits.Remove(Limb.ThumbTurn).Add(Limb.Hand);

    /// <summary>A bit for each joint that is on something.</summary>
    public int Touching { get; private set; }

    /// <summary>For the gate, after <see cref="Apply"/>.</summary>
    public ReadOnlySpan<Squeeze> Squeezes => _squeezes;

    public static bool CanFeel(Felt felt) => Fingers.Any(joint => felt[joint] is not null);

    /// <summary>Heat changes slowly, so an older reading of it will do.</summary>
    public static bool IsWarm(in JointFeedback told) =>
        told is { Age.TotalSeconds: < 3, Heat: > Warm } && (told with { Age = default }).IsSound;

    /// <param name="asked">What the wearer asked for, before any guard, and before the grip gave each finger its speed.</param>
    /// <param name="opening">For the hand and each finger, the way that opens it.</param>
    public Proposal Apply(in Proposal proposal, in LimbValues asked, in LimbValues opening, in StepContext context)
    {
        LimbValues velocities = proposal.Request.LimbVelocities;
        (float handCloses, Touching) = (-velocities[Limb.Hand] * opening[Limb.Hand], 0);
        Array.Clear(_squeezes);
        for (int joint = 0; joint < Limb.Names.Length; joint++)
        {
            if (context.Felt[joint] is not { } told)
            {
                continue;
            }

            int way = -Math.Sign(opening[joint]);
            float cooled = IsWarm(told)
                ? float.Lerp(1, HottestShare, Math.Min(1, (told.Heat!.Value - Warm) / (1 - Warm)))
                : 1;
            velocities[joint] *= velocities[joint] * way < 0 ? 1 : cooled;
            if (way == 0)
            {
                continue;
            }

            float effort = Math.Max(0, Math.Max(way * asked[joint], -opening[Limb.Hand] * asked[Limb.Hand]));
            float fastest = FastestClosing(joint, told, way, effort, context);
            bool isTouching = _contacts[joint].IsTouching;
            float closing = way * velocities[joint];
            closing =
                joint == Limb.Hand ? closing : AlongsideHand(joint, closing, handCloses, asked[joint] != 0, context);

            // Adding zero turns −0 into 0.
            velocities[joint] = (way * Math.Min(closing, fastest)) + 0f;
            _squeezes[joint] = SqueezeOf(told, way, context.Tuning.ForceLimitIn(context.Current.GripName));
            Touching |= isTouching ? 1 << joint : 0;
        }

        return proposal.With(velocities);
    }

    /// <summary>Of where it was sent and where it says that it is, the more open counts.</summary>
    private static Squeeze SqueezeOf(in JointFeedback told, int way, double? limitN) =>
        limitN is null || told.ForceN is not { } forceN
            ? default
            : new(
                way,
                (float)limitN,
                told.IsSound ? forceN : float.NaN,
                way * Math.Min(way * told.Sent, way * (told.Position ?? told.Sent))
            );

    /// <summary>
    /// The hand's closure goes on past a finger that was stopped. Until the two meet again, that finger moves at the hand's
    /// pace, and neither waits for the closure to come back nor races after it.
    /// </summary>
    private float AlongsideHand(int joint, float closing, float handCloses, bool movesAlone, in StepContext context)
    {
        GripShape grip = context.Tuning.GripNamed(context.Current.GripName);
        float place = context.Tuning.AllJoints[joint].Mounted(context.Current.LimbPositions[joint]);
        bool isBehind = place < grip.At(joint, context.Current.LimbPositions[Limb.Hand]);
        _wasStopped[joint] = _contacts[joint].IsTouching || (_wasStopped[joint] && isBehind);
        float pace = handCloses * (grip.Closed[joint] - grip.Open[joint]);
        float toOpen = (grip.Open[joint] - place) / (float)context.Period.TotalSeconds;
        return !_wasStopped[joint] || !isBehind || movesAlone || pace * handCloses <= 0 ? closing
            : pace > 0 ? Math.Min(closing, pace)
            : Math.Min(closing, Math.Max(pace, toOpen));
    }

    private float FastestClosing(int joint, in JointFeedback told, int way, float effort, in StepContext context)
    {
        (GraspTuning tuning, float sent, double stepS) = (
            context.Tuning.Grasp,
            context.Current.LimbPositions[joint],
            context.Period.TotalSeconds
        );
        _contacts[joint].Follow(told, sent, way, (float)tuning.ContactForceN, stepS);
        float onContact = _tightenings[joint]
            .Allow(
                context.IsBridged || context.IsShaken ? null : effort,
                _contacts[joint].IsTouching && tuning.StopsAtContact,
                isSpent: told is { IsSound: false } or { IsStalled: true } or { Heat: > Hot }
                    || context.Supervision?.LimbPose is not null,
                stepS
            );
        return told.IsSound && way * (sent - told.Position) >= MostLead ? 0
            : tuning.IsGentle && told.ForceN is null ? Math.Min(onContact, GentleSpeedPerS)
            : onContact;
    }
}
