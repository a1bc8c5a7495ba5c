using ProstheticController.Safety;

namespace ProstheticController.Control.Movement;

/// <summary>The joints that a limb has. The default is all of them.</summary>
internal readonly record struct JointSet
{
    /// <summary>A bit for each joint that the limb lacks.</summary>
    private readonly int _lacked;

    private JointSet(int lacked) => _lacked = lacked;

    public static JointSet All => default;

    /// <summary>In the order of <see cref="Limb.Joints"/>.</summary>
    public int[] Numbers => [.. Enumerable.Range(0, Limb.Joints.Length).Where(Has)];

    public string[] Names => [.. Numbers.Select(joint => Limb.Joints[joint])];

    /// <summary>An output that names no joint says nothing of its limb, which then has them all.</summary>
    public static JointSet Of(params IEnumerable<int> joints)
    {
        int had = joints.Aggregate(0, (bits, joint) => bits | (1 << joint));
        return had == 0 ? All : new(((1 << Limb.Joints.Length) - 1) & ~had);
    }

    /// <summary>Reads names with commas between them, as <see cref="ToString"/> writes them.</summary>
    /// <param name="error">Is given the remedy for a name that is no joint's.</param>
    public static JointSet Parse(string names, Func<string, InputException> error) =>
        Of(
            names
                .Split(',', StringSplitOptions.TrimEntries)
                .Select(name =>
                    Limb.Joints.IndexOf(name) is >= 0 and int joint
                        ? joint
                        : throw error($"{InputException.Quote(name)} is no joint; {Spelling.Remedy(name, Limb.Joints)}")
                )
        );

    /// <summary>It allocates nothing, so the control thread may ask.</summary>
    public bool Has(int joint) => (_lacked & (1 << joint)) == 0;

    /// <summary>The limb has every joint that the motion moves.</summary>
    public bool CanMake(string motion) => LackedFor(motion).Length == 0;

    /// <summary>The names of the joints that the motion would move, and the limb lacks.</summary>
    public string[] LackedFor(string motion) => LackedFor(Limb.EffectOf(motion).Directions);

    /// <inheritdoc cref="LackedFor(string)"/>
    public string[] LackedFor(JointValues directions)
    {
        JointSet own = this;
        return [.. Limb.Joints.Where((_, joint) => directions[joint] != 0 && !own.Has(joint))];
    }

    /// <summary>The same values, but 0 for each joint that the limb lacks.</summary>
    public JointValues Keep(JointValues values)
    {
        for (int joint = 0; joint < Limb.Joints.Length; joint++)
        {
            values[joint] = Has(joint) ? values[joint] : 0;
        }

        return values;
    }

    public override string ToString() => string.Join(',', Names);
}
