using ProstheticController.Control;
using ProstheticController.Decoding.Profiles;
using ProstheticController.Devices.Files;
using ProstheticController.Devices.Pwm;
using ProstheticController.Simulation;

namespace ProstheticController.Service;

/// <summary>Every source and output that can be named. A new device adds one entry here.</summary>
internal static class Catalogue
{
    private static readonly Dictionary<string, Func<Address, Profile, ISensor>> Sources = new()
    {
        ["sim"] = (address, profile) =>
        {
            address.Expect("sim or sim?person=N&seed=N", hasTarget: false, "person", "seed");

            // Not the seed of the simulate verb, so that a profile meets signal on which it was not fitted.
            var wearer = new SimulatedWearer(
                profile.Layout,
                address.Number<int>("person") ?? 0,
                address.Number<int>("seed") ?? 1
            );
            return new SimulatedSensor(wearer, profile.Labels);
        },
        ["file"] = (address, profile) =>
        {
            address.Expect("file:PATH or file:PATH?rate=HZ", hasTarget: true, "rate");
            return new FileSensor(address.Target, profile.Layout, address.Number<double>("rate"));
        },
    };

    private static readonly Dictionary<string, Func<Address, Config, IActuator>> Outputs = new()
    {
        ["virtual"] = (address, _) =>
        {
            address.Expect("virtual", hasTarget: false);
            return new VirtualHand();
        },
        ["pwm"] = (address, config) =>
        {
            address.Expect("pwm", hasTarget: false);
            return config.Servos.Count > 0
                ? new PwmOutput(config.Servos)
                : throw new InputException(
                    "the pwm output has no wiring; give --config a file with pwm.servos, as in examples/servos.jsonc"
                );
        },
    };

    public static ISensor OpenSource(Config config, Profile profile) => Open(Sources, "source", config.Source, profile);

    public static IActuator OpenOutput(Config config) => Open(Outputs, "output", config.Output, config);

    private static TDevice Open<TGiven, TDevice>(
        Dictionary<string, Func<Address, TGiven, TDevice>> kinds,
        string role,
        string text,
        TGiven given
    )
    {
        var address = new Address(text);
        if (kinds.TryGetValue(address.Kind, out Func<Address, TGiven, TDevice>? open))
        {
            return open(address, given);
        }

        string remedy =
            kinds.ContainsKey("file") && File.Exists(text)
                ? "write file: before a recording's path"
                : Spelling.Remedy(address.Kind, kinds.Keys);
        throw new InputException($"there is no {role} {InputException.Quote(address.Kind)}; {remedy}");
    }
}
