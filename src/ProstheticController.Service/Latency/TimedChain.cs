using ProstheticController.Devices;
using ProstheticController.Devices.Files;
using ProstheticController.Simulation;
using ProstheticController.Simulation.Chains;

namespace ProstheticController.Service.Timings;

/// <summary>What is timed for a config's sensor or limb. Programs read these names.</summary>
/// <param name="Kind">As the config has it.</param>
/// <param name="Emulated">Its own driver runs, against an emulator.</param>
/// <param name="StandIn">What takes its place, if it is a device that has no emulator.</param>
internal sealed record TimedDevice(string Kind, bool Emulated, string? StandIn);

/// <summary>A config's chain as it is timed: with no real device in it.</summary>
/// <param name="LeftOut">The config's sections for the board's own hardware, such as its pins and buzzer.</param>
internal sealed record TimedChain(ChainPlan Plan, TimedDevice Sensor, TimedDevice Limb, string[] LeftOut)
{
    /// <summary>The source is the simulated wearer or a recording, and so can be played as it is.</summary>
    public bool IsPlayed => Sensor is { Emulated: false, StandIn: null };

    /// <exception cref="InputException">There is no such source or output, or the output's address is wrong.</exception>
    public static TimedChain Of(Config config)
    {
        (var source, var output) = (new Address(config.Source), new Address(config.Output));
        bool isPlayed = Catalogue.Find<ISourceKind>(source, "source") is SimulatedWearerKind or FileKind;
        bool isVirtual = Catalogue.Find<IOutputKind>(output, "output") is VirtualHandKind;
        var plan = new ChainPlan(source, output, config.Section, Catalogue.JointsOf(config));
        return new(
            plan,
            new(source.Kind, plan.IsSensorEmulated, isPlayed || plan.IsSensorEmulated ? null : "simulated wearer"),
            new(output.Kind, plan.IsLimbEmulated, isVirtual || plan.IsLimbEmulated ? null : "virtual hand"),
            [
                .. from kind in Catalogue.Configurable
                where kind is not (ISourceKind or IOutputKind) && config.Section(kind.Name) is not null
                select kind.Name,
            ]
        );
    }
}
