using ProstheticController.Safety;

namespace ProstheticController.Tests.Safety;

/// <summary>A limit of 10 N leaves 0.05 of travel to a finger that presses with none, and 0.005 less for each newton.</summary>
public class ForceLimitTests
{
    private static readonly TimeSpan Step = TimeSpan.FromMilliseconds(100);

    private readonly SafetyGate _gate = new(2, JointValues.All(0.5f), startActive: true);
    private TimeSpan _now;

    [Theory]
    [InlineData(1, 0, 0.5f, 0.55f)]
    [InlineData(1, 6, 0.5f, 0.52f)]
    [InlineData(1, 6, 0.49f, 0.51f)]
    [InlineData(1, 6, 0.4f, 0.5f)]
    [InlineData(-1, 6, 0.5f, 0.48f)]
    [InlineData(-3, 6, 0.51f, 0.49f)]
    public void A_reading_allows_the_travel_that_would_take_a_stiff_object_to_the_limit(
        int way,
        float forceN,
        float at,
        float reached
    )
    {
        Command command = Take(Math.Sign(way), new Squeeze(way, 10, forceN, at));
        Assert.Equal(reached, command.Positions[0], 1e-6);
        Assert.Equal((reached - 0.5) / 0.1, command.Velocities[0], 1e-5);
        Assert.Equal(0, command.LimbLeeway[0], 1e-6);
        Assert.Equal(0.5 + (0.1 * Math.Sign(way)), command.Positions[1], 1e-6);
    }

    [Fact]
    public void A_frozen_reading_allows_that_travel_only_once()
    {
        Assert.All(new int[5], _ => Assert.Equal(0.55f, Take(1, new Squeeze(1, 10, 0, 0.5f)).Positions[0], 1e-6));
        Assert.True(_gate.Current.IsDriving);
    }

    [Theory]
    [InlineData(10, 0.9f)]
    [InlineData(11, 0.9f)]
    [InlineData(-1, 0.5f)]
    [InlineData(float.NaN, 0.5f)]
    [InlineData(0, float.NaN)]
    [InlineData(0, float.PositiveInfinity)]
    public void At_the_limit_or_on_an_absurd_reading_the_finger_only_opens_and_only_when_asked(float forceN, float at)
    {
        var squeeze = new Squeeze(1, 10, forceN, at);
        Assert.Equal((0.5f, 0), (Take(1, squeeze).Positions[0], _gate.Current.Velocities[0]));
        Assert.Equal(0.5f, Take(0, squeeze).Positions[0]);
        Assert.Equal(0.4f, Take(-1, squeeze).Positions[0], 1e-6);
    }

    [Fact]
    public void The_default_limits_nothing() => Assert.Equal(0.6f, Take(1, default(Squeeze)).Positions[0], 1e-6);

    [Theory]
    [InlineData(0.5f, 100, 0.15f)]
    [InlineData(-0.5f, 100, -0.15f)]
    [InlineData(0.2f, 10, 0.03f)]
    [InlineData(1, 100, 0.2f)]
    public void The_leeway_looks_three_tenths_of_a_second_ahead_within_travel_and_force_and_a_hold_ends_it(
        float velocity,
        float limitN,
        float leeway
    )
    {
        Assert.Equal(leeway, Take(velocity, new Squeeze(1, limitN, 0, 0.5f)).LimbLeeway[0], 1e-6);
        Assert.Equal(default, _gate.Watch(Hazard.FlatStream, TimeSpan.Zero, _now).LimbLeeway);
    }

    private Command Take(float velocity, params Squeeze[] squeezes) =>
        _gate.Step(
            new(JointValues.All(velocity), Step, AtRest: false),
            [new(2, 100, 0, 0.8f), new(2, 100, 0, 1)],
            squeezes,
            Hazard.None,
            TimeSpan.Zero,
            _now += Step
        );
}
