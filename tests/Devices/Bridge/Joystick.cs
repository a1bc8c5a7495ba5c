using ProstheticController.Control;
using ProstheticController.Control.Configuration;
using ProstheticController.Control.Movement;
using ProstheticController.Devices;
using ProstheticController.Devices.Bridge;
using ProstheticController.Safety;
using ProstheticController.Tests.Support;

namespace ProstheticController.Tests.Devices.Bridge;

/// <summary>Works a bridge's output with commands of the test's choosing, in place of the control loop.</summary>
internal sealed class Joystick : IDisposable
{
    public Joystick(string address, string wiring = "{}")
    {
        Output = new BridgeKind().OpenOutput(new Address(address), Settings.Parse(wiring, "test"));
        try
        {
            Positions = Output.Connect(JointValues.All(Limb.Midway));
        }
        catch
        {
            Output.Dispose();
            throw;
        }
    }

    public IActuator Output { get; }

    /// <summary>At first, where the joints were found.</summary>
    public JointValues Positions { get; private set; }

    private JointValues Velocities { get; set; }

    public void Set(int joint, float position = Limb.Midway, float velocity = 0)
    {
        (JointValues positions, JointValues velocities) = (Positions, Velocities);
        (positions[joint], velocities[joint]) = (position, velocity);
        (Positions, Velocities) = (positions, velocities);
    }

    public void Write()
    {
        Output.Write(ThroughAGate());
        Thread.Sleep(5);
    }

    /// <summary>Keeps writing, and reconnects as the loop would if load has let the bridge time out.</summary>
    public void WriteUntil(Func<bool> done)
    {
        IOException? failure = null;
        Eventually.Holds(
            () =>
            {
                try
                {
                    if (failure is not null)
                    {
                        Output.Connect(Positions);
                        failure = null;
                    }

                    Write();
                    return done();
                }
                catch (IOException error)
                {
                    failure = error;
                    return false;
                }
            },
            () => failure?.Message ?? "the bridge did not follow"
        );
    }

    public IOException WriteUntilItFails() =>
        Assert.Throws<IOException>(() =>
            Eventually.Holds(() =>
            {
                Write();
                return false;
            })
        );

    public void Dispose() => Output.Dispose();

    /// <summary>Only a gate makes commands. Its step is too short to change a pulse.</summary>
    private Command ThroughAGate()
    {
        var free = new JointLimits(speedPerS: 10, accelerationPerS2: 1e9f, minPosition: 0, maxPosition: 1);
        return new SafetyGate(Limb.Joints.Length, Positions, startActive: true).Step(
            new Request { Velocities = Velocities, Duration = TimeSpan.FromMicroseconds(1) },
            [.. Limb.Joints.Select(_ => free)],
            Hazard.None,
            dataAge: TimeSpan.Zero,
            now: TimeSpan.Zero
        );
    }
}
