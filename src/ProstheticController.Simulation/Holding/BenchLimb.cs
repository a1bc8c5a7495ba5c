using ProstheticController.Control;
using ProstheticController.Control.Feeling;
using ProstheticController.Control.Movement;
using ProstheticController.Safety;

namespace ProstheticController.Simulation.Holding;

/// <summary>An emulated hand behind its driver's own code, with no port and no thread, so that it runs on a simulated clock.</summary>
internal abstract class BenchLimb : IActuator
{
    private static readonly Dictionary<string, Func<BenchLimb>> Kinds = new()
    {
        ["abilityhand"] = () => new BenchAbilityHand(),
        ["rohand"] = () => new BenchRoHand(hasTouch: false),
        ["rohand-touch"] = () => new BenchRoHand(hasTouch: true),
        ["servo"] = () => new BenchServo(),
    };

    private TimeSpan _spokeAt;

    public static IEnumerable<string> Names => Kinds.Keys;

    public abstract string Description { get; }

    public Palm Palm { get; } = new();

    public virtual JointSet Joints => JointSet.FingeredHand;

    /// <summary>Otherwise the controller is told nothing.</summary>
    public bool GivesFeedback { get; set; } = true;

    /// <summary>Is given each report as it reaches the driver, with its time.</summary>
    public Action<Feedback, TimeSpan>? Reported { get; set; }

    protected TimeSpan Now { get; private set; }

    /// <summary>From one exchange with the driver to the next.</summary>
    protected abstract TimeSpan Pace { get; }

    /// <exception cref="InputException">There is none of that name.</exception>
    public static BenchLimb Named(string name) =>
        Kinds.GetValueOrDefault(name)?.Invoke()
        ?? throw new InputException(
            $"there is no emulated hand {InputException.Quote(name)}",
            Spelling.Remedy(name, Kinds.Keys)
        );

    public void Advance(TimeSpan time)
    {
        Now += time;
        Move(time);
        if (Now - _spokeAt >= Pace)
        {
            _spokeAt = Now;
            Exchange();
            Reported?.Invoke(Told()!, Now);
        }
    }

    public JointValues Connect(JointValues believed) => ConnectLimb(believed).First;

    public abstract LimbValues ConnectLimb(LimbValues believed);

    public abstract void Write(in Command command);

    public Feedback? Feel() => GivesFeedback ? Told() : null;

    public virtual void Dispose() { }

    protected abstract void Move(TimeSpan time);

    protected abstract void Exchange();

    protected abstract Feedback? Told();
}
