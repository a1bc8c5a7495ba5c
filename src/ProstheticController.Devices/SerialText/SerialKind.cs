using ProstheticController.Control;
using ProstheticController.Control.Configuration;
using ProstheticController.Decoding.Profiles;
using ProstheticController.Signals;

namespace ProstheticController.Devices.SerialText;

internal sealed class SerialKind : ILayoutFinder
{
    /// <summary>Where the status starts to call a link only fair.</summary>
    private const double NoticedDamage = 0.005;

    /// <summary>A sketch that fills the line waits for it, and so slows down whenever its numbers gain a digit.</summary>
    private const double FullLoad = 0.9;

    /// <summary>No UART goes faster than its baud, so beyond this the board is not using one.</summary>
    private const double ImpossibleLoad = 1.1;

    public string Name => "serial";

    public double RateTolerance => SketchRate.Tolerance;

    public ISensor OpenSource(Address address, Settings? settings, Profile profile) =>
        new SerialSensor(SerialAddress.From(address), TimeProvider.System);

    public SensorLayout FindLayout(Address address, CancellationToken cancel)
    {
        try
        {
            return SerialProbe.Take(SerialAddress.From(address), cancel).Layout();
        }
        catch (IOException error)
        {
            throw new InputException(error.Message, error);
        }
    }

    public IEnumerable<Finding> Examine(Address? address, Settings? settings, Profile? profile) =>
        address is null
            ? []
            : Examine(SerialProbe.Take(SerialAddress.From(address), CancellationToken.None), profile?.Layout);

    /// <exception cref="InputException">A problem beyond which nothing can be examined.</exception>
    public IEnumerable<Finding> Examine(SerialProbe survey, SensorLayout? profile)
    {
        (string path, int baud, _) = survey.Address;
        string form = InputException.Quote(survey.Pattern.Form.TrimEnd('\r').Replace('\t', ' '));
        yield return new(Name, $"{path} prints {form} {survey.RateHz:0.0} times a second");
        if (survey.LineLoad is > FullLoad and < ImpossibleLoad)
        {
            yield return new(
                Name,
                $"that fills its {baud} baud, so the rate will change with the signal; raise the baud, in the sketch and with ?baud=",
                IsProblem: true
            );
        }

        SensorLayout layout = survey.Layout();

        // A busy computer can be late for a line or two, and then distrusts them.
        if (survey.DamagedShare > NoticedDamage + (2.0 / survey.Samples.Count))
        {
            yield return new(
                Name,
                $"{100 * survey.DamagedShare:0} % of its lines are damaged or late; check the cable, and that the sketch never pauses",
                IsProblem: true
            );
        }

        if (survey.StillColumns() is [_, ..] still)
        {
            // An envelope may rest at zero, and a sketch may print constants for the plotter beside its signal.
            // Under a subject of its own, so that the signal is still listened to.
            yield return new(
                "values",
                $"the value never changes in {string.Join(", ", still.Select(each => $"column {each.Column} ({each.Value})"))}; unless a contraction moves it, check the sensor's power, its gain, and the pin that the sketch reads",
                IsProblem: still.Length == layout.Channels && still.Any(each => each.Value != 0)
            );
        }

        if (profile is not { } wanted)
        {
            yield return new(Name, $"a new profile would be for {layout}");
            yield break;
        }

        bool suits = SketchRate.Suits(survey.RateHz, wanted.RateHz);
        (suits ? layout with { RateHz = wanted.RateHz } : layout).RequireMatch(wanted, path);
    }
}
