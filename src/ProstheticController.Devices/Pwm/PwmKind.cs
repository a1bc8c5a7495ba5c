using ProstheticController.Control;
using ProstheticController.Control.Configuration;

namespace ProstheticController.Devices.Pwm;

public sealed class PwmKind : IOutputKind, IConfigurableKind
{
    public string Name => "pwm";

    public void Check(Settings settings) => ServoWiring.ReadAll(settings);

    public IActuator OpenOutput(Address address, Settings? settings)
    {
        address.Expect("pwm", hasTarget: false);
        return settings is not null && ServoWiring.ReadAll(settings) is [_, ..] servos
            ? new PwmOutput(servos)
            : throw new InputException(
                "the pwm output has no wiring; give --config a file with pwm.servos, as in examples/servos.jsonc"
            );
    }

    public void SafeOff(Address address, Settings? settings) => throw new NotImplementedException();
}
