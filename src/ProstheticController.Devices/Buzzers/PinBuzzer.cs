using ProstheticController.Control;
using ProstheticController.Devices.Gpio;

namespace ProstheticController.Devices.Buzzers;

/// <summary>A vibration motor behind a transistor, which runs while a pin is high.</summary>
internal sealed class PinBuzzer(int? chip, int pin) : BoardBuzzer
{
    private GpioPins? _pins;

    public override string Description => $"motor on GPIO {pin}";

    public override void Cut() => Opened().Set(pin, false);

    public override void Examine() => GpioPins.Examine(chip, [pin]);

    protected override async Task RunAsync(Buzz buzz)
    {
        Opened().Set(pin, true);
        await Task.Delay(buzz.Length);
        Cut();
    }

    protected override void Release() => BestEffort.Run(() => _pins?.Set(pin, false), () => _pins?.Dispose());

    private GpioPins Opened()
    {
        if (_pins is null)
        {
            var pins = new GpioPins(chip);
            try
            {
                pins.OpenOutputs(pin);
                _pins = pins;
            }
            catch
            {
                pins.Dispose();
                throw;
            }
        }

        return _pins;
    }
}
