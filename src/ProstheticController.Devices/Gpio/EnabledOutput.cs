using ProstheticController.Control;
using ProstheticController.Control.Feeling;
using ProstheticController.Safety;

namespace ProstheticController.Devices.Gpio;

/// <summary>
/// An output whose power goes through an enable pin. The pin rises when the limb first may move. As a rule it
/// then stays up until the end, because a servo without power lets go.
/// </summary>
public sealed class EnabledOutput(IActuator limb, GpioWiring wiring) : IActuator
{
    private GpioPins? _pins;
    private bool _pinWorks;
    private bool _enabled;

    public string Description => limb.Description;

    public string? Notice => limb.Notice;

    public bool HasHandMotor => limb.HasHandMotor;

    public bool StopsItself(int joint) => limb.StopsItself(joint);

    public JointValues Connect(JointValues believed) => ConnectLimb(believed).First;

    public LimbValues ConnectLimb(LimbValues believed)
    {
        if (!_pinWorks)
        {
            BestEffort.Run(() => _pins?.Dispose());
            _pins = new GpioPins(wiring.Chip);
            _pins.OpenOutputs(wiring.EnablePin);
            (_pinWorks, _enabled) = (true, false);
        }

        return limb.ConnectLimb(believed);
    }

    public void Write(in Command command)
    {
        // If the pin fails, no write follows to stop the limb: so a move goes out after it, and a stop before it.
        if (command.MayMove)
        {
            Follow(driving: true);
        }

        bool driving = false;
        try
        {
            limb.Write(command);
            driving = command.MayMove;
        }
        finally
        {
            Follow(driving);
        }
    }

    public void Dispose() =>
        BestEffort.Run(() => _pins?.Set(wiring.EnablePin, false), limb.Dispose, () => _pins?.Dispose());

    Feedback? IActuator.Feel() => limb.Feel();

    private void Follow(bool driving)
    {
        bool enabled = driving || (_enabled && !wiring.EnableOnlyWhileDriving);
        if (enabled != _enabled)
        {
            _pinWorks = false;
            _pins!.Set(wiring.EnablePin, enabled);
            (_pinWorks, _enabled) = (true, enabled);
        }
    }
}
