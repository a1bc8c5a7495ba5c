using ProstheticController.Control.Configuration;
using ProstheticController.Control.Movement;

namespace ProstheticController.Schemes;

/// <summary>The tuning's <c>dofs</c>.</summary>
internal sealed class DofBinding(string[] dofs)
    : Binding(Name, "What each estimate moves", "The joint that this estimate moves.", dofs, [.. Limb.Names, None])
{
    public const string Name = "dofs";

    private const string None = "none";

    /// <summary>The DoF that moves a joint, or −1. None moves a joint that the limb lacks.</summary>
    public int DofOf(int joint, Tuning tuning) =>
        tuning.LimbJoints.Has(joint) ? Array.FindIndex(dofs, dof => MeaningOf(dof, tuning) == Limb.Names[joint]) : -1;

    public override string MeaningOf(string name, Tuning tuning) =>
        tuning.DofJoints.GetValueOrDefault(name) ?? (Limb.Names.Contains(name) ? name : None);

    public override Tuning Read(Settings settings, Tuning tuning)
    {
        foreach (string dof in settings.Allow(dofs).Names)
        {
            string joint = settings.Text(dof) ?? None;
            tuning = Choices.Contains(joint)
                ? tuning with
                {
                    DofJoints = tuning.DofJoints.SetItem(dof, joint),
                }
                : throw settings.Error(dof, $"is {InputException.Quote(joint)}", Spelling.Remedy(joint, Choices));
        }

        return
            dofs.GroupBy(dof => MeaningOf(dof, tuning)).FirstOrDefault(joint => joint.Key != None && joint.Count() > 1)
                is { } shared
            ? throw settings.Error(
                shared.Last(),
                $"moves {shared.Key}, as {shared.First()} does",
                "give one of them another joint, or none"
            )
            : tuning;
    }
}
