using ProstheticController.Control;
using ProstheticController.Control.Configuration;
using ProstheticController.Control.Movement;
using ProstheticController.Decoding.Profiles;
using ProstheticController.Devices.Checking;
using ProstheticController.Signals;

namespace ProstheticController.Devices;

/// <summary>A kind of device that an <see cref="Address"/> can name.</summary>
/// <remarks>Wherever <c>settings</c> is passed, it is the config file's section of the kind's name, if any.</remarks>
public interface IDeviceKind
{
    string Name { get; }

    /// <summary>For <c>doctor</c>: looks at the machine and the device, within seconds, and moves nothing.</summary>
    /// <param name="address">Null if no device of this kind is configured; then nothing counts as a problem.</param>
    /// <param name="profile">Null if there is none to compare with.</param>
    IEnumerable<Finding> Examine(Address? address, Settings? settings, Profile? profile) => [];
}

public interface ISourceKind : IDeviceKind
{
    /// <exception cref="InputException">The address or the settings are wrong.</exception>
    ISensor OpenSource(Address address, Settings? settings, Profile profile);

    /// <summary>What <c>setup</c> suggests for a first profile.</summary>
    internal SensorLayout UsualLayout => new(8, 1000);

    /// <summary>For <c>setup</c>: the wanted layout if the device can send it, and otherwise one that it can.</summary>
    /// <exception cref="IOException">It cannot be asked now.</exception>
    /// <exception cref="InputException">Likewise.</exception>
    internal SensorLayout AskLayout(Address address, SensorLayout wanted) => wanted;

    /// <summary>For <c>doctor</c>. Null if its rails are not known.</summary>
    internal SensorRange? RangeOf(Address address, Settings? settings, Profile profile) => null;

    /// <summary>For <c>doctor</c>: what the way in which its samples came says about its link.</summary>
    internal IEnumerable<Finding> ExamineLink(Address address, Listening heard) => [];
}

/// <summary>A source that knows its own electrodes. Any other may have raw EMG or envelopes wired to it.</summary>
internal interface IRawSourceKind : ISourceKind
{
    bool GivesRawEmg(Address address) => true;
}

/// <summary>A source that has no layout of its own, so that the demo profile is no guess for it.</summary>
internal interface ILayoutFinder : ISourceKind
{
    /// <summary>The share by which its rate may differ from a profile's.</summary>
    double RateTolerance { get; }

    /// <summary>Listens to the device for a few seconds.</summary>
    /// <exception cref="InputException">It sends nothing that can be used.</exception>
    SensorLayout FindLayout(Address address, CancellationToken cancel);
}

public interface IOutputKind : IDeviceKind
{
    /// <exception cref="InputException">The address or the settings are wrong.</exception>
    IActuator OpenOutput(Address address, Settings? settings);

    /// <summary>Cuts the motors from outside the service. It throws if it cannot, as when that still has the device.</summary>
    void SafeOff(Address address, Settings? settings);

    /// <summary>The joints that the limb has, as far as its kind and its wiring tell. It opens no device.</summary>
    /// <exception cref="InputException">The address or the settings are wrong.</exception>
    internal JointSet JointsOf(Address address, Settings? settings) => JointSet.Usual;
}

/// <summary>A kind that has a section in the config file.</summary>
public interface IConfigurableKind : IDeviceKind
{
    /// <exception cref="InputException">Anything in the section is wrong.</exception>
    void Check(Settings settings);
}
