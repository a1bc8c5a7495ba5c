using ProstheticController.Control;
using ProstheticController.Control.Configuration;
using ProstheticController.Control.Loop;
using ProstheticController.Control.Movement;
using ProstheticController.Devices;
using ProstheticController.Devices.Dynamixel;
using ProstheticController.Simulation.Emulators.Dynamixel;
using ProstheticController.Tests.Support;

namespace ProstheticController.Tests.Devices.Dynamixel;

public sealed class DynamixelOutputTests : IDisposable
{
    private readonly EmulatedServo _elbow = new(1792);
    private readonly EmulatedServo _hand = new(2560);
    private readonly DynamixelEmulator _bus;

    public DynamixelOutputTests() =>
        _bus = new(
            null,
            new Dictionary<int, EmulatedServo>
            {
                [1] = _elbow,
                [2] = _hand,
                [3] = new(2048) { IsWheel = true },
                [4] = new(100),
            }
        );

    public void Dispose() => _bus.Dispose();

    [Theory]
    [InlineData(1)]
    [InlineData(2)]
    public void It_starts_where_the_servos_are_and_safe_off_leaves_only_the_elbow_holding(int protocol)
    {
        using (var stick = new WideStick(Open(protocol)))
        {
            Assert.Equal((0.25f, 1f, true), (stick["elbow"], stick["hand"], _elbow.HasTorque));
            stick["elbow"] = 0.5f;
            stick.WriteUntil(() => _elbow.Position == 2048);
        }

        // Only Protocol 2.0 has a watchdog.
        Eventually.Holds(() => _elbow.HasTimedOut == (protocol == 2));
        new DynamixelKind().SafeOff(new Address(_bus.Output), Wiring(protocol));
        Assert.Equal((true, false, 2560), (_elbow.HasTorque, _hand.HasTorque, _hand.Position));

        using var again = new WideStick(Open(protocol));
        again["elbow"] = 0.25f;
        again.WriteUntil(() => _elbow.Position == 1792);
    }

    [Theory]
    [InlineData(1)]
    [InlineData(2)]
    public void Heat_and_overload_are_told_and_the_hand_still_opens(int protocol)
    {
        IActuator output = Open(protocol);
        using var stick = new WideStick(output);
        _elbow.Celsius = 65;
        stick.WriteUntil(() => output.Notice?.Contains("elbow's servo (id 1) is hot (65 °C)") == true);
        _elbow.ShutDown(EmulatedServo.Overload);
        stick.WriteUntil(() => output.Notice?.Contains("has let go because of overload") == true);
        stick["hand"] = 0.75f;
        stick.WriteUntil(() => _hand.Position == 2304);
    }

    [Theory]
    [InlineData(1)]
    [InlineData(2)]
    public void A_servo_tells_its_position_heat_and_the_force_that_its_current_stands_for(int protocol)
    {
        string servo = """{ "id": 1, "amps_per_count": 0.001, "idle_amps": 0.1, "newtons_per_amp": 10 }""";
        IActuator output = new DynamixelKind().OpenOutput(
            new Address(_bus.Output),
            Settings.Parse($$"""{ "protocol": {{protocol}}, "servos": { "hand": {{servo}} } }""", "test")
        );
        using var stick = new WideStick(output) { ["hand"] = 0.55f };
        (_elbow.Obstacle, _elbow.Celsius) = (2048, 50);
        stick.WriteUntil(() =>
            output.Feel()?.Joints[Limb.Hand]
                is { Position: 0.5f, CurrentA: 0.306f, ForceN: 3.06f, Heat: >= 0.5f and < 0.6f, IsSound: true }
        );

        // The goal of a blocked finger stays 8 % of its travel beyond it.
        stick["hand"] = 0.9f;
        stick.WriteUntil(() => _elbow.Load == 6 * 81);
    }

    [Fact]
    public void A_pulled_cable_fails_the_write_and_a_servo_that_sagged_is_taken_up_where_it_is()
    {
        IActuator output = Open(2);
        using var stick = new WideStick(output);
        _bus.IsUnplugged = true;
        Eventually.Holds(() => Record.Exception(stick.Write) is IOException);
        _elbow.Restart(at: 1536);
        _bus.IsUnplugged = false;
        Assert.Equal(0, new WideStick(output)["elbow"]);
        Assert.Equal((true, 1536), (_elbow.HasTorque, _elbow.Position));
    }

    [Theory]
    [InlineData(3, "is not in position mode")]
    [InlineData(4, "is at 100, outside its travel")]
    [InlineData(5, "does not answer")]
    public void A_servo_that_is_not_as_the_config_says_is_named_and_none_gets_torque(int id, string cause)
    {
        using IActuator output = Open(2, handId: id);
        Assert.Contains(
            $"hand's servo (id {id}) {cause}",
            Assert.Throws<IOException>(() => output.ConnectLimb(default)).Message
        );
        Assert.False(_elbow.HasTorque);
    }

    [Theory]
    [InlineData("hand", 1)]
    [InlineData("middle", 0.694f)]
    public void The_hand_is_found_by_its_own_servo_or_else_by_its_fingers(string second, float closure)
    {
        var wiring = Settings.Parse($$"""{ "servos": { "index": { "id": 1 }, "{{second}}": { "id": 2 } } }""", "test");
        using IActuator output = new DynamixelKind().OpenOutput(new Address(_bus.Output), wiring);
        Tuning tuning = Wearers.Tuned("{}").OnLimb(Limb.Names.IndexOf("index"), Limb.Names.IndexOf(second));
        Assert.Equal(closure, output.Find(default, tuning, "power")[Limb.Hand], 0.001);
    }

    private static Settings Wiring(int protocol, int handId = 2) =>
        Settings.Parse(
            $$"""{ "protocol": {{protocol}}, "servos": { "elbow": { "id": 1 }, "hand": { "id": {{handId}} } } }""",
            "test"
        );

    private IActuator Open(int protocol, int handId = 2) =>
        new DynamixelKind().OpenOutput(new Address(_bus.Output), Wiring(protocol, handId));
}
