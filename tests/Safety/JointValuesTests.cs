using ProstheticController.Safety;

namespace ProstheticController.Tests.Safety;

public class JointValuesTests
{
    [Theory]
    [InlineData(0.5f, true)]
    [InlineData(0.6f, false)]
    public void Values_are_equal_only_if_even_the_last_joints_are(float last, bool equal)
    {
        (JointValues one, JointValues other) = (JointValues.All(0.5f), JointValues.All(0.5f));
        other[JointValues.Capacity - 1] = last;
        Assert.Equal((equal, !equal, equal), (one == other, one != other, one.Equals((object)other)));
    }
}
