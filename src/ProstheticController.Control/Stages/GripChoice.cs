using System.Collections.Immutable;
using ProstheticController.Control.Configuration;
using ProstheticController.Control.Movement;
using ProstheticController.Safety;

namespace ProstheticController.Control.Stages;

/// <summary>The request stage that asks for the grip that the wearer has chosen, and lets no grip change round what is held.</summary>
internal sealed class GripChoice
{
    /// <summary>A finger that is this much further shut than its grip puts it was shut by itself, or found so.</summary>
    private const float Beyond = 0.1f;

    private bool _isAwaited;

    /// <summary>The grip in which <c>hand_close</c> closes; null until one has been chosen.</summary>
    public string? Chosen { get; private set; }

    /// <summary>The hand feels nothing, and neither it nor any finger is more than half closed on what may be an object.</summary>
    public static bool IsFree(in Command current, Tuning tuning, bool isOnObject)
    {
        bool isFree =
            !isOnObject
            && Limb.MayChangeGrip(current)
            && tuning.LimbJoints.Has(Limb.Hand)
            && !tuning.AllJoints[Limb.Hand].IsLocked;
        GripShape shape = tuning.GripNamed(current.GripName);
        foreach (int digit in Limb.Digits)
        {
            float most = Math.Max(Limb.Midway, shape.At(digit, current.LimbPositions[Limb.Hand])) + Beyond;
            isFree &=
                digit == Limb.ThumbTurn
                || !tuning.LimbJoints.Has(digit)
                || tuning.AllJoints[digit].Mounted(current.LimbPositions[digit]) <= most;
        }

        return isFree;
    }

    /// <summary>The name itself, or for <see cref="GripShape.Next"/> the one that follows in the short list. Null if there is none.</summary>
    public static string? Resolve(string name, string current, ImmutableArray<GripShape> grips)
    {
        int from = GripShape.Find(grips, current) is { } found
            ? grips.IndexOf(found, 0, ReferenceEqualityComparer.Instance)
            : -1;
        for (int step = 1; name == GripShape.Next && step <= grips.Length; step++)
        {
            if (grips[(from + step) % grips.Length] is { IsListed: true } next)
            {
                return next.Name;
            }
        }

        return GripShape.Find(grips, name)?.Name;
    }

    /// <summary>The hand takes it up as soon as it may, or after a hold when it next closes.</summary>
    public void Choose(string name, in Command current, Tuning tuning)
    {
        if (Resolve(name, _isAwaited ? Chosen! : current.GripName, tuning.Grips) is { } grip)
        {
            (Chosen, _isAwaited) = (grip, true);
        }
    }

    /// <summary>For a new step, or a replay, that takes over.</summary>
    public void Recall(string? chosen) => (Chosen, _isAwaited) = (chosen, false);

    public Proposal Apply(in Proposal proposal, in StepContext context)
    {
        if (proposal.Chooses is { } triggered)
        {
            Choose(triggered, context.Current, context.Tuning);
        }

        (string current, string asked) = (context.Current.GripName, proposal.Request.GripName);
        _isAwaited &= Chosen != current && !proposal.NamesGrip && context.Current.IsDriving;
        bool closes = proposal.Asked.Contains(Ways.Number(Limb.Hand, 1));
        string wanted = !proposal.NamesGrip && (_isAwaited || closes) ? Chosen ?? asked : asked;
        bool changes =
            wanted != current
            && IsFree(context.Current, context.Tuning, context.IsOnObject)
            && GripShape.Find(context.Tuning.Grips, wanted) is not null;
        return proposal with { Request = proposal.Request with { GripName = changes ? wanted : current } };
    }
}
