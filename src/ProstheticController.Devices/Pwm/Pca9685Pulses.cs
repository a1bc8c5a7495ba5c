namespace ProstheticController.Devices.Pwm;

/// <param name="OscillatorHz">Nominally 25 MHz, but boards are several percent off.</param>
internal sealed record Pca9685Board(int Bus, int Address, double OscillatorHz)
{
    /// <summary>One of its servos must keep its pulses, so the board is never put to sleep as a whole.</summary>
    public bool HoldsALoad { get; set; }
}

/// <summary>Servo pulses from one channel of a PCA9685.</summary>
/// <remarks>
/// The library's binding writes a width in six transfers, with half-made widths going out in between, and resets
/// the board when it opens it. This writes a width in one, and leaves a running board alone.
/// </remarks>
/// <param name="letsGo">As in <see cref="Load"/>.</param>
internal sealed class Pca9685Pulses(Pca9685Board board, int channel, bool letsGo = true) : IPulses
{
    private const byte Mode1 = 0x00;
    private const byte FirstChannel = 0x06;
    private const byte AllChannelsOffHigh = 0xFD;
    private const byte Prescale = 0xFE;

    private const byte AutoIncrement = 0x20;
    private const byte Sleep = 0x10;
    private const byte FullOff = 0x10;
    private const int TicksPerFrame = 4096;

    private readonly byte _divider = (byte)(Math.Round(board.OscillatorHz / (TicksPerFrame * IPulses.FrameHz)) - 1);
    private readonly byte _register = (byte)(FirstChannel + (4 * channel));
    private readonly I2cChip _chip = new("PCA9685", board.Bus, board.Address);
    private bool _opened;

    public string Description => $"PCA9685 channel {channel}";

    private double TickUs => 1e6 * (_divider + 1) / board.OscillatorHz;

    private bool IsOurs => _chip.Read(Prescale) == _divider && (_chip.Read(Mode1) & AutoIncrement) != 0;

    private bool IsAsleep => (_chip.Read(Mode1) & Sleep) != 0;

    public double? LeftoverUs()
    {
        if (!IsOurs || _chip.Read(_register + 3) is var high && (high & FullOff) != 0)
        {
            return null;
        }

        return ((high << 8) | _chip.Read(_register + 2)) * TickUs;
    }

    public void Open(int pulseUs, bool carryOn)
    {
        // Losing power resets the divider too, so a board of ours that sleeps was put to sleep on purpose.
        if (_opened && IsOurs && IsAsleep)
        {
            throw new IOException("the PCA9685 was switched off by safe-off; restart the controller");
        }

        if (!IsOurs || IsAsleep)
        {
            // The divider can be set only during sleep.
            SwitchOff();
            _chip.Write(Prescale, _divider);
            _chip.Write(Mode1, AutoIncrement);
        }
        else if (!carryOn)
        {
            _chip.Write((byte)(_register + 3), FullOff);
        }

        _opened = true;
    }

    public void Send(int pulseUs)
    {
        Check();
        int ticks = (int)Math.Round(pulseUs / TickUs);
        _chip.Write(_register, 0, 0, (byte)ticks, (byte)(ticks >> 8));
    }

    public void Check()
    {
        if (IsAsleep)
        {
            throw new IOException("the PCA9685 lost power or was switched off; check its supply");
        }
    }

    public void Cut()
    {
        if (board.HoldsALoad)
        {
            _chip.Write((byte)(_register + 3), FullOff);
        }
        else
        {
            SwitchOff();
        }
    }

    public void Examine() => _chip.Read(Mode1);

    public void Dispose()
    {
        if (_opened && letsGo)
        {
            BestEffort.Run(() => _chip.Write((byte)(_register + 3), FullOff));
        }

        _chip.Dispose();
    }

    private void SwitchOff()
    {
        _chip.Write(AllChannelsOffHigh, FullOff);
        _chip.Write(Mode1, AutoIncrement | Sleep);
    }
}
