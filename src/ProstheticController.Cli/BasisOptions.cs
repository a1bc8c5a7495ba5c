using System.CommandLine;
using ProstheticController.Clinic.Calibrating;
using ProstheticController.Service.Port;

namespace ProstheticController.Cli;

/// <summary>The options of <c>calibrate</c> that say what becomes of the profile in use. At most one may be given.</summary>
internal sealed class BasisOptions
{
    private readonly Option<string[]> _checkIn = new("--check-in")
    {
        HelpName = "MOTIONS",
        Arity = ArgumentArity.ZeroOrMore,
        AllowMultipleArgumentsPerToken = true,
        Description =
            "Adapt the profile to a band that was put on again, in 16 s. Default: its three most telling motions; or name some, or all.",
    };
    private readonly Option<string> _redo = Usage.Text(
        "--redo",
        "LIST",
        "Record these motions, in place of what the profile knows of them."
    );
    private readonly Option<string> _drop = Usage.Text(
        "--drop",
        "LIST",
        "Take these motions out of the running controller's profile. Nothing is recorded."
    );
    private readonly Option<bool> _afresh = new("--afresh")
    {
        Description = "Keep only the profile's network and whole motions. Default: build on all that it knows.",
    };
    private readonly Option<bool> _newWearer = new("--new-wearer")
    {
        Description = "Keep nothing of the profile. The tuning and records stay: start another person on the page.",
    };

    private Option[] All => [_checkIn, _redo, _drop, _afresh, _newWearer];

    public Command AddTo(Command verb)
    {
        Array.ForEach(All, verb.Add);
        return verb;
    }

    /// <summary>Returns a <see cref="CalibrationOrder"/>, a <see cref="CheckInOrder"/> or a <see cref="DropOrder"/>.</summary>
    /// <param name="cues">As the other options give them.</param>
    /// <exception cref="InputException">The options contradict each other.</exception>
    public object Read(ParseResult parsed, CalibrationOrder cues)
    {
        Option[] given = [.. All.Where(option => parsed.GetResult(option) is { Implicit: false })];
        if (given is [var first, var second, ..])
        {
            throw new InputException($"{first.Name} and {second.Name} do not go together", "give one of them");
        }

        if (given.Contains(_checkIn))
        {
            string[] motions = [.. (parsed.GetValue(_checkIn) ?? []).SelectMany(list => list.Split(','))];
            return
                cues.Kind is null or CalibrationKind.Motions or CalibrationKind.Guided
                && cues == new CalibrationOrder(cues.Kind)
                ? new CheckInOrder(motions.Length > 0 ? motions : null, cues.Kind == CalibrationKind.Guided)
                : throw new InputException(
                    "a check-in has its own cues",
                    "name any motions after --check-in, and add at most --kind guided"
                );
        }

        if (parsed.GetValue(_drop) is { } dropped)
        {
            return cues == new CalibrationOrder()
                ? new DropOrder(dropped.Split(','))
                : throw new InputException("--drop records nothing", "give it alone, and calibrate afterwards");
        }

        return cues with
        {
            Redo = parsed.GetValue(_redo)?.Split(','),
            Basis =
                parsed.GetValue(_afresh) ? CalibrationBasis.Afresh
                : parsed.GetValue(_newWearer) ? CalibrationBasis.NewWearer
                : null,
        };
    }
}
