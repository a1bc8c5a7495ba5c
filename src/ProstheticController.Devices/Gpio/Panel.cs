using System.Diagnostics;
using System.Threading.Channels;
using ProstheticController.Control.Loop;
using ProstheticController.Decoding.Adapting;
using ProstheticController.Safety;

namespace ProstheticController.Devices.Gpio;

/// <summary>The buttons and the status LED, on a thread of their own that no output can hold up.</summary>
public sealed class Panel : IDisposable
{
    /// <summary>Enough that no decision goes unseen between two polls.</summary>
    private const int Backlog = 32;

    private static readonly TimeSpan PollPeriod = TimeSpan.FromMilliseconds(20);

    private readonly GpioWiring _wiring;
    private readonly GpioPins _pins;
    private readonly ControlLoop _loop;
    private readonly ButtonOpening _opening;
    private readonly Action _calibrate;
    private readonly Action _checkIn;
    private readonly Action _fallBack;
    private readonly ChannelReader<Snapshot> _snapshots;
    private readonly ManualResetEvent _closing = new(false);
    private readonly Thread _thread;

    /// <param name="calibrate">Starts a guided calibration, and returns at once.</param>
    /// <exception cref="InputException">A pin cannot be used.</exception>
    public Panel(GpioWiring wiring, ControlLoop loop, Action calibrate)
        : this(wiring, loop, calibrate, checkIn: () => { }, fallBack: () => { }) { }

    /// <inheritdoc cref="Panel(GpioWiring, ControlLoop, Action)"/>
    /// <param name="checkIn">Likewise a check-in.</param>
    /// <param name="fallBack">Likewise changes to the two-site profile, or back.</param>
    internal Panel(GpioWiring wiring, ControlLoop loop, Action calibrate, Action checkIn, Action fallBack)
    {
        (_checkIn, _fallBack, _opening) = (checkIn, fallBack, new(loop));
        (_wiring, _loop, _calibrate, _snapshots) = (wiring, loop, calibrate, loop.Watch(Backlog));
        _pins = new GpioPins(wiring.Chip);
        _pins.OpenInputs(wiring.StopPin, wiring.SwitchPin);
        _pins.OpenOutputs(wiring.LedPin);
        _thread = new Thread(Run) { Name = "panel", IsBackground = true };
        _thread.Start();
    }

    /// <summary>How often the LED warns of the board's battery; null while that is fine.</summary>
    internal Func<TimeSpan?> BatteryWarningEvery { get; set; } = () => null;

    public void Dispose()
    {
        _closing.Set();
        _thread.Join();
        BestEffort.Run(() => _pins.Set(_wiring.LedPin, false), _pins.Dispose, _closing.Dispose);
    }

    /// <summary>Each state has a rhythm of its own. A profile that does not fit adds a double beat.</summary>
    internal static bool IsLit(
        ControlState state,
        TimeSpan now,
        ProfileFit fit = ProfileFit.Familiar,
        Hazard hazard = Hazard.None
    ) =>
        state switch
        {
            ControlState.Holding when hazard == Hazard.MisplacedBand => IsDoubleBeat(now),
            ControlState.Active or ControlState.Degraded when fit == ProfileFit.Misplaced => IsDoubleBeat(now),
            ControlState.Active when fit == ProfileFit.Unfamiliar => !IsDoubleBeat(now),
            ControlState.Active => true,
            ControlState.Degraded => now.Milliseconds >= 100,
            ControlState.Stopped => now.Milliseconds % 200 < 100,
            _ => now.Milliseconds < 500,
        };

    /// <summary>Three even blinks in each period; null between them. A stop keeps its own rhythm.</summary>
    internal static bool? IsLitForBattery(ControlState state, TimeSpan now, TimeSpan? period) =>
        state != ControlState.Stopped && now.TotalMilliseconds % period?.TotalMilliseconds is < 2100 and double ms
            ? ms % 600 >= 300
            : null;

    private static bool IsDoubleBeat(TimeSpan now) => now.Milliseconds / 100 is 0 or 2;

    private void Run()
    {
        (var button, var switchButton, var flashes) = (new StopButton(), new SwitchButton(), new LedFlashes());
        var clock = Stopwatch.StartNew();
        (ControlState state, Hazard hazard) = (ControlState.Waiting, Hazard.None);
        do
        {
            while (_snapshots.TryRead(out Snapshot snapshot))
            {
                (state, hazard) = (snapshot.Command.State, snapshot.Command.Hazard);
                flashes.Observe(snapshot, clock.Elapsed);
            }

            bool? pressed = IsPressed();
            CarryOut(button.Sample(pressed ?? true, state == ControlState.Stopped, clock.Elapsed), clock.Elapsed);
            CarryOut(switchButton.Sample(IsSwitchPressed(), clock.Elapsed), clock.Elapsed);
            _opening.Follow(clock.Elapsed);
            if (pressed is null)
            {
                button.Distrust();
            }

            ProfileFit fit = _loop.Supervision is null ? _loop.Fit : ProfileFit.Familiar;
            bool isLit =
                (
                    flashes.IsLit(clock.Elapsed)
                    ?? IsLitForBattery(state, clock.Elapsed, BatteryWarningEvery())
                    ?? IsLit(state, clock.Elapsed, fit, hazard)
                )
                && !button.DarkensLed
                && !switchButton.DarkensLed;
            BestEffort.Run(() => _pins.Set(_wiring.LedPin, isLit));
        } while (!_closing.WaitOne(PollPeriod));
    }

    private void CarryOut(ButtonOrder order, TimeSpan now)
    {
        Action? act = order switch
        {
            ButtonOrder.Stop => _loop.Stop,
            ButtonOrder.Arm => _loop.Arm,
            ButtonOrder.ArmAndOpen => () => _opening.Begin(now),
            ButtonOrder.Calibrate => _calibrate,
            ButtonOrder.CheckIn => _checkIn,
            ButtonOrder.SwitchJoint => _loop.SwitchJointOrGrip,
            ButtonOrder.FallBack => _fallBack,
            _ => null,
        };
        act?.Invoke();
    }

    /// <summary>Null if it cannot be read.</summary>
    private bool? IsSwitchPressed()
    {
        bool? pressed = null;
        BestEffort.Run(() => pressed = _wiring.SwitchPin is { } pin && !_pins.IsHigh(pin));
        return pressed;
    }

    /// <summary>Null if it cannot be read, which counts as pressed.</summary>
    private bool? IsPressed()
    {
        bool? pressed = null;
        BestEffort.Run(() => pressed = _wiring.StopPin is { } pin && _pins.IsHigh(pin) == _wiring.StopNormallyClosed);
        return pressed;
    }
}
