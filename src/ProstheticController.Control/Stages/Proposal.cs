using ProstheticController.Decoding;
using ProstheticController.Safety;
using ProstheticController.Schemes;

namespace ProstheticController.Control.Stages;

/// <summary>A request on its way through the stages to the gate, with what lies behind it.</summary>
/// <param name="Intent">−1 to 1 for each joint, before its threshold.</param>
/// <param name="Motion">The class that is being acted on, if the scheme has classes.</param>
/// <param name="NamesGrip">That class is itself a grip, which overrules one that was chosen earlier.</param>
internal readonly record struct Proposal(
    Request Request,
    LimbValues Intent = default,
    int? Motion = null,
    bool NamesGrip = false
)
{
    /// <summary>The ways that the wearer seems to ask for. A joint that follows a position has none: it only goes where it is put.</summary>
    public Ways Asked { get; init; }

    /// <summary>The window is ordinary activity, as the wearer recorded it.</summary>
    public bool IsIdle { get; init; }

    /// <summary>Relaxing would move a joint, so no stage may take this for the rest that starts control.</summary>
    public bool MovesAtRest { get; init; }

    /// <summary>The best class, from a scheme that needs no recogniser to name one.</summary>
    public Verdict? Verdict { get; init; }

    /// <inheritdoc cref="Decision.Sites"/>
    public SiteReport? Sites { get; init; }

    /// <summary>The grip that a trigger has just chosen, if any.</summary>
    public string? Chooses { get; init; }

    /// <summary>Why the gate must hold, if it must.</summary>
    public Hazard Hazard { get; private init; }

    /// <summary>A later stage cannot hide what an earlier one found.</summary>
    public Proposal With(Hazard hazard) => Hazard == Hazard.None ? this with { Hazard = hazard } : this;

    /// <summary>Rejects some of the ways that are asked for. With none left, the motion and its grip are rejected too.</summary>
    public Proposal Without(Ways rejected, in StepContext context)
    {
        Ways left = Asked.Except(rejected);
        if (left == Asked)
        {
            return this;
        }

        (LimbValues intent, LimbValues velocities) = (Intent, Request.LimbVelocities);
        for (int way = 0; way < Ways.Count; way++)
        {
            if (Asked.Except(left).Contains(way))
            {
                (intent[Ways.JointOf(way)], velocities[Ways.JointOf(way)]) = (0, 0);
            }
        }

        return this with
        {
            Request = Request with { LimbVelocities = velocities, GripName = context.Current.GripName },
            Intent = intent,
            Asked = left,
            Motion = left.IsEmpty ? null : Motion,
            NamesGrip = false,
        };
    }

    /// <summary>Rejects all that is asked for, also of a joint that follows a position.</summary>
    public Proposal Stilled(in StepContext context) =>
        this with
        {
            Request = Request with { LimbVelocities = default, GripName = context.Current.GripName },
            Intent = default,
            Asked = default,
            Motion = null,
            NamesGrip = false,
        };

    /// <summary>Ordinary activity counts as rest, so that a limb that was held can resume while the wearer walks on.</summary>
    public Proposal AsIdle() => this with { Request = Request with { AtRest = !MovesAtRest }, IsIdle = true };

    public Proposal With(in LimbValues velocities) =>
        this with
        {
            Request = Request with { LimbVelocities = velocities },
        };
}
