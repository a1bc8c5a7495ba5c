using ProstheticController.Devices.Power;

namespace ProstheticController.Service.Power;

/// <summary>The board's own battery and supply. Programs read these names, so they are only ever added to.</summary>
/// <param name="Percent">Null if only the supply is known.</param>
/// <param name="Warning">What the wearer must know and do; null if nothing.</param>
internal sealed record PowerView(int? Percent, bool Charging, bool Low, bool Empty, bool UnderVoltage, string? Warning);

/// <summary>The controller has ended, in good order, because its battery is empty.</summary>
internal sealed class EmptyBatteryException()
    : Exception("the battery is empty, so the controller has shut down; charge it")
{
    /// <summary>The packaged service switches the board off after this one.</summary>
    public const int ExitCode = 75;
}

/// <summary>Warns of a low battery, and says when an empty one may end the controller. One thread gives it readings, and any may ask.</summary>
internal sealed class PowerWatch(PowerWiring wiring)
{
    /// <summary>A warning ends only this many percent above where it began, since a gauge wavers.</summary>
    private const int Recovered = 3;

    /// <summary>A motor that starts makes a gauge dip for a moment.</summary>
    private static readonly TimeSpan Lasting = TimeSpan.FromSeconds(5);

    // How long the wearer has to put things down: at least, and while the hand still seems to hold something.
    private static readonly TimeSpan LeastNotice = TimeSpan.FromMinutes(1);
    private static readonly TimeSpan MostNotice = TimeSpan.FromMinutes(5);

    private static readonly TimeSpan RemindOfLow = TimeSpan.FromMinutes(10);
    private static readonly TimeSpan RemindOfEmpty = TimeSpan.FromSeconds(20);
    private static readonly TimeSpan DipIsTold = TimeSpan.FromMinutes(1);

    private TimeSpan? _lowAt;
    private TimeSpan? _emptyAt;
    private TimeSpan? _dippedAt;
    private TimeSpan? _warnedAt;
    private volatile PowerView? _view;
    private volatile int _warnings;

    /// <summary>Null while nothing is known of either.</summary>
    public PowerView? View => _view;

    /// <summary>How often the wearer should have been warned by a buzz.</summary>
    public int Warnings => _warnings;

    /// <summary>For the LED. Null while there is nothing to warn of.</summary>
    public TimeSpan? BlinksEvery =>
        _view switch
        {
            { Empty: true } => TimeSpan.FromSeconds(3),
            { Low: true } or { UnderVoltage: true } => TimeSpan.FromSeconds(15),
            _ => null,
        };

    /// <summary>Returns whether to shut down now.</summary>
    /// <param name="mayHold">The hand may be holding something.</param>
    public bool Take(PowerReading reading, bool mayHold, TimeSpan now)
    {
        TimeSpan? Below(int percent, TimeSpan? since) =>
            !reading.IsCharging && reading.Percent <= percent + (now - since >= Lasting ? Recovered : 0)
                ? since ?? now
                : null;
        (_lowAt, _emptyAt) = (Below(wiring.LowPercent, _lowAt), Below(wiring.EmptyPercent, _emptyAt));
        _dippedAt = reading.IsUnderVoltage ? now : _dippedAt;
        (bool isLow, bool isEmpty, bool hasDipped) = (
            now - _lowAt >= Lasting,
            now - _emptyAt >= Lasting,
            now - _dippedAt < DipIsTold
        );
        string? warning =
            isEmpty
                ? $"the controller's battery is empty, and it will {(wiring.ShutsDown ? "switch off" : "fail")} soon; put down what you hold, and open the hand"
            : isLow ? $"the controller's battery is at {reading.Percent} %; charge it"
            : hasDipped ? PowerKind.UnderVoltage
            : reading.Problem;
        _view =
            reading.Percent is null && warning is null
                ? null
                : new(reading.Percent, reading.IsCharging, isLow, isEmpty, hasDipped, warning);
        if ((isLow || hasDipped) && !(now - _warnedAt < (isEmpty ? RemindOfEmpty : RemindOfLow)))
        {
            (_warnedAt, _warnings) = (now, _warnings + 1);
        }

        return wiring.ShutsDown && now - _emptyAt >= Lasting + (mayHold ? MostNotice : LeastNotice);
    }

    /// <summary>Reads the gauge each second, since a Pi's flag lasts only for two. It ends when it is time to shut down.</summary>
    public async Task FollowAsync(Func<bool> mayHold, TimeProvider time, CancellationToken cancel)
    {
        using var gauge = new PowerGauge(wiring);
        for (long start = time.GetTimestamp(); !Take(gauge.Read(), mayHold(), time.GetElapsedTime(start)); )
        {
            await Task.Delay(TimeSpan.FromSeconds(1), time, cancel);
        }
    }
}
