using ProstheticController.Control;
using ProstheticController.Control.Configuration;
using ProstheticController.Decoding.Profiles;
using ProstheticController.Signals;

namespace ProstheticController.Devices.Trigno;

public sealed class TrignoKind : IRawSourceKind
{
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
}
