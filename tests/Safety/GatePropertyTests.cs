using CsCheck;
using ProstheticController.Safety;
using ProstheticController.Tests.Support;

namespace ProstheticController.Tests.Safety;

public class GatePropertyTests
{
    private const int Joints = 3;
    private const float Rounding = 1e-4f;

    private static readonly Gen<float> Velocities = Gen.Frequency(
        (200, Gen.Float[-8, 8]),
        (20, Gen.OneOfConst(0f, float.MaxValue, float.MinValue, float.Epsilon)),
        (1, Gen.OneOfConst(float.NaN, float.PositiveInfinity, float.NegativeInfinity))
    );

    private static readonly Gen<JointLimits> Limits = Gen.Select(
        Gen.Float[0, 5],
        Gen.Float[0, 100],
        Gen.Float[0, 1],
        Gen.Float[0, 1],
        (speed, acceleration, a, b) => new JointLimits(speed, acceleration, Math.Min(a, b), Math.Max(a, b))
    );

    private static readonly Gen<Input> Inputs = Gen.Select(
        Gen.Frequency(
            (60, Gen.Const(Act.Step)),
            (5, Gen.Const(Act.Watch)),
            (1, Gen.Const(Act.Stop)),
            (6, Gen.Const(Act.Arm))
        ),
        Velocities.Array[Joints],
        Limits.Array[Joints],
        Gen.Frequency((8, Gen.Const(true)), (1, Gen.Const(false))),
        Gen.Frequency((60, Gen.Const(Hazard.None)), (1, Gen.Enum<Hazard>())),
        Gen.Frequency((60, Gen.Int[0, 100]), (1, Gen.Int[101, 5000])),
        Gen.Int[-10, 200],
        Gen.Int[-10, 250],
        (act, velocities, limits, atRest, hazard, age, duration, elapsed) =>
            new Input(act, velocities, limits, atRest, hazard, age, duration, elapsed)
    );

    private enum Act
    {
        Step,
        Watch,
        Stop,
        Arm,
    }

    [Fact]
    public void No_sequence_of_inputs_gives_a_command_outside_the_limits()
    {
        int moves = 0;
        Property.ForAll(Inputs.Array[1, 300], 1000, inputs => moves += Check(inputs));

        // A gate that never moved would pass all the rest.
        Assert.True(moves > 10_000, $"only {moves} moves");
    }

    private static int Check(Input[] inputs)
    {
        var gate = new SafetyGate(Joints, JointValues.All(0.5f));
        (int moves, int restedMs, bool stopped, TimeSpan now) = (0, 0, false, TimeSpan.Zero);
        (int soundMs, bool onlyLinkFailed) = (0, false);
        foreach (Input input in inputs)
        {
            Command before = gate.Current;
            Command after = Apply(gate, input, now += TimeSpan.FromMilliseconds(input.ElapsedMs));

            bool endangered =
                input.Act is Act.Step or Act.Watch
                && (
                    input.Hazard != Hazard.None
                    || input.AgeMs > 100
                    || (input.Act == Act.Step && !input.Velocities.All(float.IsFinite))
                );
            stopped = input.Act == Act.Stop || (stopped && input.Act != Act.Arm);
            bool onlyMisplaced = input is { Hazard: Hazard.MisplacedBand, AgeMs: <= 100 } && !before.IsDriving;
            restedMs =
                (endangered && !onlyMisplaced) || stopped || (input.Act == Act.Step && !input.AtRest)
                    ? 0
                    : restedMs + (input.Act == Act.Step ? Math.Max(0, input.DurationMs) : 0);

            soundMs =
                endangered || before.IsDriving
                    ? 0
                    : soundMs + (input.Act == Act.Step ? Math.Max(0, input.DurationMs) : 0);
            bool otherFailed =
                input.Act is Act.Step or Act.Watch
                && (
                    input.Hazard is not (Hazard.None or Hazard.LostSamples)
                    || (input.Act == Act.Step && input.Hazard == Hazard.None && !input.Velocities.All(float.IsFinite))
                );
            onlyLinkFailed = (before.IsDriving || onlyLinkFailed) && !otherFailed && !stopped;

            Assert.Equal(stopped, after.State == ControlState.Stopped);
            Assert.False(endangered && after.IsDriving);
            Assert.True(before.IsDriving || !after.IsDriving || restedMs >= 500 || (onlyLinkFailed && soundMs >= 120));
            if (after.IsDriving && input.Act == Act.Step)
            {
                CheckMove(before, after, input);
                moves += after.Positions == before.Positions ? 0 : 1;
            }
            else
            {
                Assert.Equal(before.Positions, after.Positions);
                Assert.Equal(after.IsDriving ? before.Velocities : default, after.Velocities);
            }
        }

        return moves;
    }

    private static void CheckMove(Command before, Command after, Input input)
    {
        float seconds = Math.Max(0, input.DurationMs) / 1000f;
        for (int joint = 0; joint < Joints; joint++)
        {
            JointLimits limits = input.Limits[joint];
            (float velocity, float position, float from) = (
                after.Velocities[joint],
                after.Positions[joint],
                before.Positions[joint]
            );
            float carried = Math.Max(0, Math.Sign(velocity) * before.Velocities[joint]);

            Assert.InRange(Math.Abs(velocity), 0, Math.Min(limits.SpeedPerS, Math.Abs(input.Velocities[joint])));
            Assert.True(velocity == 0 || Math.Sign(velocity) == Math.Sign(input.Velocities[joint]));
            Assert.InRange(Math.Abs(velocity), 0, carried + (limits.AccelerationPerS2 * seconds) + Rounding);
            Assert.InRange(position, Math.Min(limits.MinPosition, from), Math.Max(limits.MaxPosition, from));
            Assert.InRange(Math.Abs(position - from), 0, (Math.Abs(velocity) * seconds) + Rounding);
        }
    }

    private static Command Apply(SafetyGate gate, Input input, TimeSpan now)
    {
        JointValues velocities = default;
        input.Velocities.CopyTo(velocities);
        TimeSpan age = TimeSpan.FromMilliseconds(input.AgeMs);
        Action act = input.Act switch
        {
            Act.Step => () =>
                gate.Step(
                    new Request(velocities, TimeSpan.FromMilliseconds(input.DurationMs), input.AtRest),
                    input.Limits,
                    input.Hazard,
                    age,
                    now
                ),
            Act.Watch => () => gate.Watch(input.Hazard, age, now),
            Act.Stop => gate.Stop,
            _ => gate.Arm,
        };
        act();
        return gate.Current;
    }

    private sealed record Input(
        Act Act,
        float[] Velocities,
        JointLimits[] Limits,
        bool AtRest,
        Hazard Hazard,
        int AgeMs,
        int DurationMs,
        int ElapsedMs
    );
}
