using ProstheticController.Control;
using ProstheticController.Control.Configuration;
using ProstheticController.Decoding.Profiles;
using ProstheticController.Devices;

namespace ProstheticController.Simulation;

public sealed class SimulatedWearerKind : ISourceKind
{
    public string Name => "sim";

    public ISensor OpenSource(Address address, Settings? settings, Profile profile)
    {
        address.Expect("sim or sim?person=N&seed=N", hasTarget: false, "person", "seed");
        int person = address.Number<int>("person") ?? 0;
        int seed = address.Number<int>("seed") ?? SimulatedWearer.LiveSeed;
        return new SimulatedSensor(new SimulatedWearer(profile.Layout, person, seed), profile.Labels);
    }
}

public sealed class VirtualHandKind : IOutputKind
{
    public string Name => "virtual";

    public IActuator OpenOutput(Address address, Settings? settings)
    {
        address.Expect("virtual", hasTarget: false);
        return new VirtualHand();
    }

    /// <summary>It has no motors.</summary>
    public void SafeOff(Address address, Settings? settings) { }
}
