using System.Diagnostics;
using System.Threading.Channels;
using ProstheticController.Control.Loop;
using ProstheticController.Decoding.Adapting;
using ProstheticController.Safety;

namespace ProstheticController.Devices.Gpio;

/// <summary>The stop button and the status LED, on a thread of their own that no output can hold up.</summary>
public sealed class Panel : IDisposable
{
    private static readonly TimeSpan PollPeriod = TimeSpan.FromMilliseconds(20);

    private readonly GpioWiring _wiring;
    private readonly GpioPins _pins;
    private readonly ControlLoop _loop;
    private readonly Action _calibrate;
    private readonly Action _checkIn;
    private readonly ChannelReader<Snapshot> _snapshots;
    private readonly ManualResetEvent _closing = new(false);
    private readonly Thread _thread;

    /// <param name="calibrate">Starts a guided calibration, and returns at once.</param>
    /// <exception cref="InputException">A pin cannot be used.</exception>
    public Panel(GpioWiring wiring, ControlLoop loop, Action calibrate)
        : this(wiring, loop, calibrate, checkIn: () => { }) { }

    /// <inheritdoc cref="Panel(GpioWiring, ControlLoop, Action)"/>
    /// <param name="checkIn">Likewise a check-in.</param>
    internal Panel(GpioWiring wiring, ControlLoop loop, Action calibrate, Action checkIn)
    {
        _checkIn = checkIn;
        (_wiring, _loop, _calibrate, _snapshots) = (wiring, loop, calibrate, loop.Watch(capacity: 1));
        _pins = new GpioPins(wiring.Chip);
        _pins.OpenInputs(wiring.StopPin);
        _pins.OpenOutputs(wiring.LedPin);
        _thread = new Thread(Run) { Name = "panel", IsBackground = true };
        _thread.Start();
    }

    public void Dispose()
    {
        _closing.Set();
        _thread.Join();
        BestEffort.Run(() => _pins.Set(_wiring.LedPin, false), _pins.Dispose, _closing.Dispose);
    }

    /// <summary>Each state has a rhythm of its own. A profile that does not fit adds a double beat.</summary>
    internal static bool IsLit(ControlState state, TimeSpan now, ProfileFit fit = ProfileFit.Familiar) =>
        state switch
        {
            ControlState.Active or ControlState.Degraded when fit == ProfileFit.Misplaced => IsDoubleBeat(now),
            ControlState.Active when fit == ProfileFit.Unfamiliar => !IsDoubleBeat(now),
            ControlState.Active => true,
            ControlState.Degraded => now.Milliseconds >= 100,
            ControlState.Stopped => now.Milliseconds % 200 < 100,
            _ => now.Milliseconds < 500,
        };

    private static bool IsDoubleBeat(TimeSpan now) => now.Milliseconds / 100 is 0 or 2;

    private void Run()
    {
        var button = new StopButton();
        var clock = Stopwatch.StartNew();
        ControlState state = ControlState.Waiting;
        do
        {
            state = _snapshots.TryRead(out Snapshot snapshot) ? snapshot.Command.State : state;
            bool? pressed = IsPressed();
            switch (button.Sample(pressed ?? true, state == ControlState.Stopped, clock.Elapsed))
            {
                case ButtonOrder.Stop:
                    _loop.Stop();
                    break;
                case ButtonOrder.Arm:
                    _loop.Arm();
                    break;
                case ButtonOrder.Calibrate:
                    _calibrate();
                    break;
                case ButtonOrder.CheckIn:
                    _checkIn();
                    break;
            }

            if (pressed is null)
            {
                button.Distrust();
            }

            ProfileFit fit = _loop.Supervision is null ? _loop.Fit : ProfileFit.Familiar;
            bool isLit = IsLit(state, clock.Elapsed, fit) && !button.DarkensLed;
            BestEffort.Run(() => _pins.Set(_wiring.LedPin, isLit));
        } while (!_closing.WaitOne(PollPeriod));
    }

    /// <summary>Null if it cannot be read, which counts as pressed.</summary>
    private bool? IsPressed()
    {
        bool? pressed = null;
        BestEffort.Run(() => pressed = _wiring.StopPin is { } pin && _pins.IsHigh(pin) == _wiring.StopNormallyClosed);
        return pressed;
    }
}
