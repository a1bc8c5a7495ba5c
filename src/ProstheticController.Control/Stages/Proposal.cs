using ProstheticController.Safety;

namespace ProstheticController.Control.Stages;

/// <summary>A request on its way through the stages to the gate, with what lies behind it.</summary>
/// <param name="Intent">−1 to 1 for each joint, before its threshold.</param>
/// <param name="Motion">The class that is being acted on, if the scheme has classes.</param>
/// <param name="NamesGrip">That class is itself a grip, which overrules one that was chosen earlier.</param>
internal readonly record struct Proposal(
    Request Request,
    JointValues Intent = default,
    int? Motion = null,
    bool NamesGrip = false
)
{
    /// <summary>Why the gate must hold, if it must.</summary>
    public Hazard Hazard { get; private init; }

    /// <summary>A later stage cannot hide what an earlier one found.</summary>
    public Proposal With(Hazard hazard) => Hazard == Hazard.None ? this with { Hazard = hazard } : this;

    public Proposal With(in JointValues velocities) => this with { Request = Request with { Velocities = velocities } };
}
