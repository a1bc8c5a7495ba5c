using ProstheticController.Safety;

namespace ProstheticController.Tests.Safety;

/// <summary>The joints and grips that only <see cref="LimbValues"/> and a grip's name can tell of.</summary>
public class WideLimbTests
{
    private const int Last = LimbValues.Capacity - 1;

    private static readonly TimeSpan Step = TimeSpan.FromMilliseconds(50);

    private static readonly JointLimits[] Limits =
    [
        .. Enumerable.Repeat(new JointLimits(1, 100, 0, 1), LimbValues.Capacity),
    ];

    private readonly SafetyGate _gate = new(LimbValues.Capacity, 4, LimbValues.All(0.5f), "hook", startActive: true);

    [Fact]
    public void The_last_joint_keeps_to_its_limit_and_an_older_actuator_sees_four_joints_in_a_power_grip()
    {
        Assert.Equal("hook", _gate.Current.GripName);
        Command command = Take(Only(Last, 9), "point");
        Assert.Equal((1, 0.55f), (command.LimbVelocities[Last], command.LimbPositions[Last]));
        Assert.Equal((16, "point"), (command.LimbJointCount, command.GripName));
        Assert.Equal(
            (4, Grip.Power, JointValues.All(0.5f), default),
            (command.JointCount, command.Grip, command.Positions, command.Velocities)
        );
    }

    [Fact]
    public void A_velocity_of_the_last_joint_that_is_no_number_holds_the_limb() =>
        Assert.Equal(Hazard.NotANumber, Take(Only(Last, float.NaN), "hook").Hazard);

    [Fact]
    public void Opening_moves_each_digit_its_own_way_and_no_faster_for_a_larger_number()
    {
        LimbValues ways = Only(Last, 7);
        ways[7] = -1;
        var gate = new SafetyGate(LimbValues.Capacity, 0, LimbValues.All(0.5f), "hook", startActive: false);
        gate.Open(ways, Limits, Step, Step);
        Command command = gate.Open(ways, Limits, 2 * Step, 2 * Step);
        Assert.Equal(
            (-0.25f, 0.25f, 0f),
            (command.LimbVelocities[7], command.LimbVelocities[Last], command.LimbVelocities[8])
        );
    }

    [Theory]
    [InlineData(17, 4)]
    [InlineData(16, 9)]
    [InlineData(3, 4)]
    [InlineData(4, -1)]
    public void A_gate_for_more_joints_than_fit_is_refused(int joints, int shown) =>
        Assert.Throws<ArgumentOutOfRangeException>(() =>
            new SafetyGate(joints, shown, default, "power", startActive: false)
        );

    [Theory]
    [InlineData(Grip.Power, "power")]
    [InlineData(Grip.Chuck, "chuck")]
    [InlineData(Grip.Pinch, "pinch")]
    [InlineData(Grip.Key, "key")]
    public void A_request_tells_a_grip_by_its_number_and_by_its_name(Grip grip, string name)
    {
        Assert.Equal(name, new Request(default, Step, false, grip).GripName);
        Assert.Equal(name, (new Request(default, Step, false, "hook") with { Grip = grip }).GripName);
        Assert.Equal(grip, new Request(default, Step, false, name).Grip);
        Assert.Equal(("power", "power"), (default(Request).GripName, default(Command).GripName));
    }

    [Fact]
    public void Setting_the_first_joints_leaves_the_others()
    {
        Request request = new Request(LimbValues.All(1), Step, atRest: true, "key") with
        {
            Velocities = JointValues.All(2),
        };
        Assert.Equal((JointValues.All(2), 1), (request.Velocities, request.LimbVelocities[Last]));
        Assert.Equal(0, ((LimbValues)JointValues.All(2))[Last]);
    }

    [Fact]
    public void Values_that_differ_only_at_the_last_joint_are_not_equal()
    {
        (LimbValues one, LimbValues same, LimbValues other) = (Only(Last, 1), Only(Last, 1), Only(Last, 2));
        Assert.True(one == same && one.Equals((object)same) && one != other);
        Assert.False(one == other || one != same || one.Equals((object)other) || one.Equals("1"));
        Assert.Equal(one.GetHashCode(), same.GetHashCode());
    }

    private static LimbValues Only(int joint, float value)
    {
        LimbValues values = default;
        values[joint] = value;
        return values;
    }

    private Command Take(LimbValues velocities, string grip) =>
        _gate.Step(new Request(velocities, Step, atRest: false, grip), Limits, Hazard.None, TimeSpan.Zero, Step);
}
