using ProstheticController.Control;
using ProstheticController.Decoding.Profiles;
using ProstheticController.Signals;
using ProstheticController.Simulation.Emulators;

namespace ProstheticController.Simulation.Chains;

/// <summary>Joins one kind of sensor's driver to its emulator. The driver of any other kind is never called.</summary>
internal abstract class EmulatedSource
{
    /// <summary>A place for an address whose options are only read.</summary>
    public const string Anywhere = "emulator";

    private static readonly Dictionary<string, EmulatedSource> All = new()
    {
        ["gforce"] = new EmulatedGForceSource(),
        ["myo"] = new EmulatedMyoSource(),
        ["trigno"] = new EmulatedTrignoSource(),
        ["serial"] = new EmulatedSerialSource(),
        ["bridge"] = new EmulatedBridge(),
    };

    public virtual bool IsRadio => false;

    /// <summary>Only Linux has the emulators' transports.</summary>
    public static bool Has(string kind) => OperatingSystem.IsLinux() && All.ContainsKey(kind);

    /// <summary>The simulated wearer, with no driver, stands in for a sensor that has no emulator.</summary>
    public static EmulatedSource Of(ChainPlan plan) => Has(plan.Source.Kind) ? All[plan.Source.Kind] : new Direct();

    /// <exception cref="InputException">An option or the wiring is wrong.</exception>
    public abstract SensorScale ScaleFor(ChainPlan plan, Profile profile);

    /// <summary>Starts the emulator, which the chain then owns, and opens the driver on it.</summary>
    /// <exception cref="InputException">Likewise, or no such sensor suits the profile.</exception>
    public abstract ISensor Open(EmulatedChain chain);

    private sealed class Direct : EmulatedSource
    {
        public override SensorScale ScaleFor(ChainPlan plan, Profile profile) =>
            new(Unit.Millivolt.Volts(), StatesUnit: true);

        public override ISensor Open(EmulatedChain chain) => new DirectSensor(chain.Sample(chain.Profile.Layout));
    }

    private sealed class DirectSensor(EmulatedEmg emg) : PacedSensor(emg.Layout, Unit.Millivolt.Volts())
    {
        public override string Description => "simulated wearer";

        protected override bool Next(Span<float> frame)
        {
            emg.Next(frame, Unit.Millivolt.Volts());
            return true;
        }
    }
}
