using ProstheticController.Control;
using ProstheticController.Control.Configuration;
using ProstheticController.Decoding.Profiles;
using ProstheticController.Devices.Checking;
using ProstheticController.Signals;

namespace ProstheticController.Devices.Trigno;

public sealed class TrignoKind : IRawSourceKind
{
    /// <summary>Some modes have twice this range, but no muscle keeps a sensor beyond it.</summary>
    private const float RailVolts = 0.011f;

    public string Name => "trigno";

    SensorLayout ISourceKind.UsualLayout => new(8, 2000);

    public ISensor OpenSource(Address address, Settings? settings, Profile profile) =>
        new TrignoSensor(TrignoAddress.From(address, profile.NeedsAcceleration), Patience.Usual, TimeProvider.System);

    public IEnumerable<Finding> Examine(Address? address, Settings? settings, Profile? profile) =>
        address is null
            ? []
            : TrignoDoctor.Examine(
                Name,
                TrignoAddress.From(address, profile?.NeedsAcceleration ?? false),
                profile?.Layout
            );

    SensorLayout ISourceKind.AskLayout(Address address, SensorLayout wanted)
    {
        TrignoAddress utility = TrignoAddress.From(address, false);
        using var server = new CommandPort(utility, owed: [], CancellationToken.None);
        StreamDescription description = StreamDescription.Take(server, utility, wanted);
        return new(description.Indices.Length, description.RateHz ?? wanted.RateHz);
    }

    SensorRange? ISourceKind.RangeOf(Address address, Settings? settings, Profile profile) =>
        new(-RailVolts, RailVolts);
}
