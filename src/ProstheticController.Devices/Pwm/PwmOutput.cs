using ProstheticController.Control;
using ProstheticController.Control.Movement;
using ProstheticController.Safety;

namespace ProstheticController.Devices.Pwm;

/// <summary>Hobby servos on the board's hardware PWM.</summary>
public sealed class PwmOutput(IReadOnlyList<ServoWiring> wiring) : IActuator
{
    private readonly Servo?[] _servos = new Servo?[wiring.Count];
    private readonly float[] _positions = [.. wiring.Select(servo => servo.StartPosition)];

    public string Description =>
        $"servos on PWM ({string.Join(", ", wiring.Select(servo => Limb.Joints[servo.Joint]))})";

    public JointValues Connect(JointValues believed)
    {
        for (int i = 0; i < _servos.Length; i++)
        {
            believed[wiring[i].Joint] = (_servos[i] ??= new Servo(wiring[i], _positions[i])).Position;
        }

        return believed;
    }

    public void Write(in Command command)
    {
        for (int i = 0; i < _servos.Length; i++)
        {
            if (_servos[i] is not { } servo || wiring[i].Joint >= command.JointCount)
            {
                continue;
            }

            try
            {
                servo.MoveTo(command.Positions[wiring[i].Joint]);
                _positions[i] = servo.Position;
            }
            catch
            {
                // Only this servo is opened again: the others keep their pulses, and with them their hold.
                _servos[i] = null;
                servo.Dispose();
                throw;
            }
        }
    }

    public void Dispose()
    {
        foreach (Servo? servo in _servos)
        {
            servo?.Dispose();
        }
    }
}
