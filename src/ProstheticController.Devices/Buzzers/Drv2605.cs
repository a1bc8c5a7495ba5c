using ProstheticController.Control;

namespace ProstheticController.Devices.Buzzers;

/// <summary>A DRV2605L. It is given only effects from its library, which end by themselves whatever becomes of us.</summary>
/// <param name="isLinear">It drives a linear actuator, and not a rotating mass.</param>
internal sealed class Drv2605(int bus, bool isLinear) : BoardBuzzer
{
    private const byte Status = 0x00;
    private const byte Mode = 0x01;
    private const byte Library = 0x03;
    private const byte Effects = 0x04;
    private const byte Go = 0x0C;
    private const byte Feedback = 0x1A;
    private const byte Control3 = 0x1D;
    private const byte Standby = 0x40;
    private const byte LinearBit = 0x80;
    private const byte OpenLoopBit = 0x20;

    private readonly I2cChip _chip = new("DRV2605L", bus, 0x5A);

    public override string Description => $"DRV2605L on /dev/i2c-{bus}";

    public override void Cut() => _chip.Write(Mode, Standby);

    public override void Examine() => _chip.Read(Status);

    /// <summary>It is set up each time, since it may have lost its power since the last.</summary>
    protected override Task RunAsync(Buzz buzz)
    {
        const byte Click = 1;
        const byte SoftBump = 7;
        const byte DoubleClick = 10;
        const byte Strong = 14;
        const byte Alert = 16;
        _chip.Write(Mode, 0);
        _chip.Write(Library, (byte)(isLinear ? 6 : 1));
        SetBit(Feedback, LinearBit, isLinear);
        SetBit(Control3, OpenLoopBit, !isLinear);
        _chip.Write(
            Effects,
            buzz.Cause switch
            {
                BuzzCause.Contact => Click,
                BuzzCause.Release => SoftBump,

                // The two effects after it are the same at 60 and at 30 percent.
                BuzzCause.Force => (byte)(SoftBump + (int)Math.Round(2 * (1 - buzz.Strength))),
                BuzzCause.Change => DoubleClick,
                BuzzCause.Cue or BuzzCause.Battery => Strong,
                _ => Alert,
            }
        );
        _chip.Write(Effects + 1, 0);
        _chip.Write(Go, 1);
        return Task.Delay(buzz.Length);
    }

    protected override void Release() => _chip.Dispose();

    private void SetBit(byte register, byte bit, bool isSet) =>
        _chip.Write(register, (byte)(isSet ? _chip.Read(register) | bit : _chip.Read(register) & ~bit));
}
