using System.Collections.Immutable;
using ProstheticController.Control.Movement;

namespace ProstheticController.Control.Configuration;

/// <summary>What the limb itself allows. Only the config file sets it, and no tuning goes beyond it.</summary>
public sealed class HardwareLimits
{
    private static readonly string[] Names = ["max_speed", "max_acceleration", "min_position", "max_position"];

    private readonly ImmutableArray<JointTuning> _joints;
    private readonly double _maxForceN;

    /// <exception cref="InputException">A limit is wrong.</exception>
    public HardwareLimits(Settings? limits)
    {
        JointTuning widest = JointTuning
            .Parameters.Where(parameter => parameter.Name is "max_speed" or "max_acceleration")
            .Aggregate(new JointTuning(), (joint, parameter) => parameter.With(joint, parameter.Most));
        limits?.Allow([.. Limb.Names, GraspTuning.LimitName]);
        _maxForceN = limits?.Number(GraspTuning.LimitName, GraspTuning.LeastLimitN, GraspTuning.UnlimitedN)
            ?? GraspTuning.UnlimitedN;
        _joints =
        [
            .. Limb.Names.Select(
                (name, joint) => limits?.Section(name)?.Allow(Names) is { } own ? widest.With(own, joint) : widest
            ),
        ];
    }

    /// <summary>The joints that the limb has. The settings of the others are kept, and do nothing.</summary>
    internal JointSet LimbJoints { get; init; }

    /// <summary>The settings of the grasp, with the limit on force narrowed to what the hardware allows.</summary>
    internal SettingGroup<GraspTuning> Grasp =>
        GraspTuning.Group with
        {
            Numbers =
            [
                .. GraspTuning.Group.Numbers.Select(each =>
                    each.Name == GraspTuning.LimitName ? each with { Most = _maxForceN } : each
                ),
            ],
        };

    /// <summary>A joint's parameters, with their ranges narrowed to what it allows.</summary>
    public IEnumerable<Parameter<JointTuning>> ParametersOf(int joint) =>
        JointTuning
            .ParametersOf(joint)
            .Select(parameter =>
                parameter.Name switch
                {
                    "max_speed" or "max_acceleration" => parameter with { Most = parameter.Get(_joints[joint]) },
                    "min_position" or "max_position" => parameter with
                    {
                        Least = _joints[joint].MinPosition,
                        Most = _joints[joint].MaxPosition,
                    },
                    _ => parameter,
                }
            );

    /// <summary>Brings defaults, and what was stored under wider limits, inside them.</summary>
    public Tuning Clamp(Tuning tuning) =>
        tuning with
        {
            LimbJoints = LimbJoints,
            Grasp = tuning.Grasp with { MaxForceN = Math.Min(tuning.Grasp.MaxForceN, _maxForceN) },
            AllJoints =
            [
                .. tuning.AllJoints.Select(
                    (own, joint) =>
                        ParametersOf(joint)
                            .Where(each => each.Own(own) is not null)
                            .Aggregate(own, (clamped, each) =>
                                each.With(clamped, Math.Clamp(each.Get(clamped), each.Least, each.Most))
                            )
                ),
            ],
        };

    /// <param name="tuning">Settings that <see cref="Tuning.With"/> has accepted.</param>
    /// <exception cref="InputException">One of them is beyond the limits.</exception>
    public void Require(Settings tuning)
    {
        Grasp.Read(tuning, new());
        foreach ((string name, Settings joint) in tuning.Section("joints")?.Sections() ?? [])
        {
            foreach (Parameter<JointTuning> each in ParametersOf(Limb.Names.IndexOf(name)))
            {
                if (
                    joint.Number(each.Name, double.MinValue, double.MaxValue) is { } value
                    && (value < each.Least || value > each.Most)
                )
                {
                    throw joint.Error(
                        each.Name,
                        $"is {value}, beyond the hardware's limits",
                        $"give {each.Least} to {each.Most}"
                    );
                }
            }
        }
    }
}
