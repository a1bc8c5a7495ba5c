using ProstheticController.Control.Configuration;
using ProstheticController.Control.Movement;
using ProstheticController.Devices;
using ProstheticController.Simulation.Emulators.Bluetooth;

namespace ProstheticController.Simulation.Chains;

/// <summary>
/// A sensor and a limb with their kinds, options and wiring, but not their places. An <see cref="EmulatedChain"/> is
/// made from this alone, and so cannot know where a real device is.
/// </summary>
internal sealed record ChainPlan
{
    /// <param name="wiringOf">Gives the config file's section of a kind. Only those of emulated kinds are kept.</param>
    public ChainPlan(Address source, Address output, Func<string, Settings?> wiringOf, JointSet joints)
    {
        (Source, Output, Joints) = (source.At(""), output.At(""), joints);
        IsOneDevice = (source.Kind, source.Target) == (output.Kind, output.Target);
        SourceWiring = EmulatedSource.Has(source.Kind) ? wiringOf(source.Kind) : null;
        OutputWiring = EmulatedOutput.Has(output.Kind) ? wiringOf(output.Kind) : null;
    }

    public Address Source { get; }

    public Address Output { get; }

    public Settings? SourceWiring { get; }

    public Settings? OutputWiring { get; }

    public JointSet Joints { get; }

    /// <summary>The sensor and the limb share a port.</summary>
    public bool IsOneDevice { get; }

    /// <summary>Between the bursts of an emulated radio.</summary>
    public TimeSpan RadioInterval { get; init; } = EmulatedBlueZ.DefaultInterval;

    public bool HasRadio => EmulatedSource.Of(this).IsRadio;

    public bool IsSensorEmulated => EmulatedSource.Has(Source.Kind);

    public bool IsLimbEmulated => EmulatedOutput.Has(Output.Kind);
}
