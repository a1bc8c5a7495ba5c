using System.CommandLine;
using ProstheticController.Decoding.Profiles;
using ProstheticController.Recordings;
using ProstheticController.Schemes;
using ProstheticController.Signals;

namespace ProstheticController.Cli;

/// <summary>The options that say what a recording leaves unsaid, and which parts of it are wanted.</summary>
internal sealed class RecordingOptions
{
    public const string Formats =
        "CSV or text, Excel, EDF, BDF, MAT, NumPy, C3D, WAV, WFDB, a LibEMG folder, or a trial list.";

    private readonly Option<double?> _rate = Usage.Number(
        "--rate",
        "HZ",
        1.0,
        1_000_000,
        "The recording's rate, if it does not give one."
    );
    private readonly Option<string> _unit = Usage.Text("--unit", "V|mV|uV", "Its unit, if it does not give one.");
    private readonly Option<string> _channels = Usage.Text(
        "--channels",
        "LIST",
        "Those to use, by number or name, such as 1-4,7. Default: all its EMG. For two-site, one or two are the sites."
    );
    private readonly Option<string> _labelColumn = Usage.Text(
        "--label-column",
        "COLUMN",
        "The one that has the labels, by its name or its number in the file."
    );
    private readonly Option<string> _rest = Usage.Text("--rest", "LABEL", "The label that means rest, such as 0.");
    private readonly Option<string> _repetitions = Usage.Text(
        "--repetitions",
        "LIST",
        "Those to use, such as 1,3-5. Default: all."
    );

    /// <param name="cutsTrials">The verb takes trials, and so repetitions.</param>
    public Command AddTo(Command verb, bool cutsTrials = false)
    {
        Array.ForEach<Option>(
            [_rate, _unit, _channels, _labelColumn, _rest, .. cutsTrials ? [_repetitions] : (Option[])[]],
            option => verb.Add(option)
        );
        return verb;
    }

    /// <summary>
    /// The electrodes that <c>--channels</c> names, from 0, if a scheme that chooses its own can take them for its choice.
    /// The profile is then still for the whole sensor.
    /// </summary>
    /// <exception cref="InputException">The recording cannot be read, or has no such channels.</exception>
    public int[]? NamedElectrodes(ParseResult parsed, string path, int most, CancellationToken cancel)
    {
        if (most == 0 || parsed.GetValue(_channels) is null)
        {
            return null;
        }

        using var named = new RecordingReader(path, Read(parsed, _ => { }, cancel));
        try
        {
            using var all = new RecordingReader(path, Read(parsed, _ => { }, cancel, keepsAll: true));
            int[] found = [.. named.Info.Channels.Select(name => all.Info.Channels.ToList().IndexOf(name)).Distinct()];
            return found.Length <= most && !found.Contains(-1) && all.Channels <= SensorLayout.MaxChannels
                ? found
                : null;
        }
        catch (InputException)
        {
            // The option is needed to tell the EMG from the other columns.
            return null;
        }
    }

    /// <summary>For a profile that may have been fitted with the same <c>--channels</c>, which then only named its electrodes.</summary>
    public ReadOptions ReadFor(
        ParseResult parsed,
        Action<string> note,
        string path,
        Profile profile,
        CancellationToken cancel
    )
    {
        int[]? named = NamedElectrodes(parsed, path, SchemeModel.Having(profile.Decoder)!.ChosenElectrodes, cancel);
        int[] others = [.. profile.UnusedChannels, .. profile.SpareChannels().ToArray()];
        IEnumerable<int> used = Enumerable.Range(0, profile.Layout.Channels).Except(others);
        return Read(
            parsed,
            note,
            cancel,
            keepsAll: others.Length > 0 && named?.Order().SequenceEqual(used) == true
        ) with
        {
            NamesMovements = NamesMovementsFor(profile),
        };
    }

    /// <summary>A profile that knows NinaPro's movements only by their numbers, as those of the releases do, goes on getting those.</summary>
    public static bool NamesMovementsFor(Profile? profile) =>
        profile is null || Scheme.MotionsOf(profile).Any(Motions.IsKnown);

    /// <param name="keepsAll">Passes over <c>--channels</c>.</param>
    public ReadOptions Read(ParseResult parsed, Action<string> note, CancellationToken cancel, bool keepsAll = false) =>
        new()
        {
            RateHz = parsed.GetValue(_rate),
            Unit = Units.Parse(parsed.GetValue(_unit), _unit.Name),
            Channels = keepsAll ? null : parsed.GetValue(_channels),
            Repetitions = parsed.GetValue(_repetitions),
            LabelColumn = parsed.GetValue(_labelColumn),
            RestLabel = parsed.GetValue(_rest),
            Note = note,
            Cancel = cancel,
        };
}
