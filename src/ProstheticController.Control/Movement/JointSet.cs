using ProstheticController.Safety;

namespace ProstheticController.Control.Movement;

/// <summary>The joints that a limb has. The default is <see cref="Usual"/>.</summary>
internal readonly record struct JointSet
{
    private const int UsualBits = (1 << (Limb.Hand + 1)) - 1;

    /// <summary>A bit for each joint in which the limb differs from the usual one.</summary>
    private readonly int _unusual;

    private JointSet(int had) => _unusual = had ^ UsualBits;

    /// <summary>Those of <see cref="Limb.Joints"/>.</summary>
    public static JointSet Usual => default;

    public static JointSet Every { get; } = Of(Enumerable.Range(0, Limb.Names.Length));

    public static JointSet FingeredHand { get; } = Of(Limb.Digits);

    /// <summary>In the order of <see cref="Limb.Names"/>.</summary>
    public int[] Numbers => [.. Enumerable.Range(0, Limb.Names.Length).Where(Has)];

    public string[] Names => [.. Numbers.Select(joint => Limb.Names[joint])];

    /// <summary>These and the usual ones, which programs find in every status, tuning and recording.</summary>
    public JointSet Shown => new(Bits | UsualBits);

    /// <summary>Those that are not among the usual ones.</summary>
    public int[] Further => [.. Numbers.Where(joint => joint > Limb.Hand)];

    public bool HasFingers => (Bits & FingeredHand.Bits & ~UsualBits) != 0;

    private int Bits => _unusual ^ UsualBits;

    /// <summary>An output that names no joint says nothing of its limb, which is then the usual one. Fingers bring the hand with them.</summary>
    public static JointSet Of(params IEnumerable<int> joints)
    {
        int had = joints.Aggregate(0, (bits, joint) =>
            bits | (1 << joint) | (Limb.Digits.Contains(joint) ? 1 << Limb.Hand : 0)
        );
        return had == 0 ? Usual : new(had);
    }

    /// <summary>Reads names with commas between them, as <see cref="ToString"/> writes them.</summary>
    /// <param name="error">Is given the remedy for a name that is no joint's.</param>
    public static JointSet Parse(string names, Func<string, InputException> error) => Of(InOrder(names, error));

    /// <inheritdoc cref="Parse"/>
    public static int[] InOrder(string names, Func<string, InputException> error) =>
        [
            .. names
                .Split(',', StringSplitOptions.TrimEntries)
                .Select(name =>
                    Limb.Names.IndexOf(name) is >= 0 and int joint
                        ? joint
                        : throw error($"{InputException.Quote(name)} is no joint; {Spelling.Remedy(name, Limb.Names)}")
                ),
        ];

    /// <summary>It allocates nothing, so the control thread may ask.</summary>
    public bool Has(int joint) => (Bits & (1 << joint)) != 0;

    /// <summary>The limb has every joint that the motion moves.</summary>
    public bool CanMake(string motion) => LackedFor(motion).Length == 0;

    /// <summary>The names of the joints that the motion would move, and the limb lacks.</summary>
    public string[] LackedFor(string motion) => LackedFor(Limb.EffectOf(motion).LimbDirections);

    /// <inheritdoc cref="LackedFor(string)"/>
    public string[] LackedFor(LimbValues directions)
    {
        JointSet own = this;
        return [.. Limb.Names.Where((_, joint) => directions[joint] != 0 && !own.Has(joint))];
    }

    /// <summary>The same values, but 0 for each joint that the limb lacks.</summary>
    public LimbValues Keep(LimbValues values)
    {
        for (int joint = 0; joint < LimbValues.Capacity; joint++)
        {
            values[joint] = Has(joint) ? values[joint] : 0;
        }

        return values;
    }

    /// <summary>A gate for this limb. An actuator of the usual one gets the commands that it always has.</summary>
    public SafetyGate NewGate(
        LimbValues positions,
        string grip = GripNames.Power,
        bool startActive = false,
        params IEnumerable<int> selfStopping
    ) =>
        new(
            Further.Length == 0 ? Limb.Joints.Length : Limb.Names.Length,
            Limb.Joints.Length,
            positions,
            grip,
            startActive
        )
        {
            SelfStopping = [.. selfStopping],
        };

    public override string ToString() => string.Join(',', Names);
}
