using System.Globalization;
using ProstheticController.Decoding.Adapting;
using ProstheticController.Decoding.Profiles;
using ProstheticController.Recordings;

namespace ProstheticController.Control.Records;

/// <summary>
/// What the learner remembered in the course of a black box, as annotations. Each excerpt is written once, as
/// <c>learner: excerpt NUMBER BASE64</c>, and each lesson as <c>learner: lesson CHECKSUM DOUBT FIT REST CONTRACTIONS…</c>,
/// with the excerpts' numbers. Whenever the earlier wearings change, <c>learner: earlier WEARINGS…</c> comes first, with
/// <c>TURN,SIDE,FIT,MOTIONS…</c> for each.
/// </summary>
internal sealed class LessonNotes(Action<Annotation> write)
{
    private const string Excerpt = "excerpt";
    private const string Lesson = "lesson";
    private const string Earlier = "earlier";
    private const string Upright = "upright";
    private const string Mirrored = "mirrored";
    private const string Familiar = "familiar";
    private const string Unfamiliar = "unfamiliar";
    private const string NoRest = "-";

    private readonly Dictionary<string, int> _numbers = [];
    private WearMemory _noted = WearMemory.None;

    /// <summary>Each memory, with the time of the first decision that went by it.</summary>
    /// <param name="profile">The box's own.</param>
    /// <exception cref="InputException">An annotation is damaged.</exception>
    public static List<(double OnsetS, WearMemory WearMemory)> Read(RecordingReader box, Profile profile)
    {
        Dictionary<string, string> excerpts = [];
        List<(double, WearMemory)> lessons = [];
        string Numbered(string number) =>
            excerpts.GetValueOrDefault(number) ?? throw new FormatException("one of its excerpts is missing");

        WearingText[] earlier = [];
        WearingText WearingOf(string word) =>
            word.Split(',')
                is [
                    string turn,
                    (Upright or Mirrored)
                    and string side,
                    (Familiar or Unfamiliar)
                    and string fit,
                    .. string[] motions,
                ]
            && double.TryParse(turn, CultureInfo.InvariantCulture, out double electrodes)
                ? new(
                    electrodes,
                    side == Mirrored,
                    fit == Familiar,
                    [.. motions.Select(each => each == WearingText.Unknown ? each : Numbered(each))]
                )
                : throw new FormatException("one of its earlier wearings has no placement");

        foreach (Annotation note in box.Info.LearnerNotes)
        {
            try
            {
                switch (note.About(Annotation.LearnerTopic)!.Split(' '))
                {
                    case [Excerpt, string number, string encoded]:
                        excerpts[number] = encoded;
                        break;
                    case [Earlier, .. string[] wearings]:
                        earlier = [.. wearings.Select(WearingOf)];
                        break;
                    case [
                        Lesson,
                        string sum,
                        string doubt,
                        (Familiar or Unfamiliar)
                        and string fit,
                        string rest,
                        .. string[] numbers,
                    ] when float.TryParse(doubt, CultureInfo.InvariantCulture, out float amount):
                        var text = new WearMemoryText(
                            [.. numbers.Select(Numbered)],
                            rest == NoRest ? null : Numbered(rest),
                            amount,
                            fit == Unfamiliar,
                            sum,
                            earlier
                        );
                        lessons.Add((note.OnsetS, text.Read(profile)));
                        break;
                    default:
                        throw new FormatException("it is neither an excerpt nor a lesson");
                }
            }
            catch (FormatException error)
            {
                throw new InputException(
                    $"{box.Path}: the learner's annotation at {note.OnsetS:0.000} s is damaged ({error.Message})",
                    "copy the file again, or convert it to CSV to replay its samples alone",
                    error
                );
            }
        }

        return lessons;
    }

    /// <summary>For each decision in turn.</summary>
    public void Take(in Decision decision, double atS)
    {
        WearMemory memory = decision.Lesson?.WearMemory ?? WearMemory.None;
        if (memory == _noted)
        {
            return;
        }

        var text = WearMemoryText.Of(memory);
        if (!memory.Earlier.SequenceEqual(_noted.Earlier))
        {
            Say([Earlier, .. text.Earlier!.Select(each => WordFor(each, atS))], atS);
        }

        _noted = memory;
        Say(
            [
                Lesson,
                text.Checksum,
                text.Doubt.ToString("R", CultureInfo.InvariantCulture),
                text.IsUnfamiliar ? Unfamiliar : Familiar,
                text.Rest is { } rest ? NumberOf(rest, atS) : NoRest,
                .. text.Contractions.Select(each => NumberOf(each, atS)),
            ],
            atS
        );
    }

    private string WordFor(WearingText wearing, double atS) =>
        string.Join(
            ',',
            [
                wearing.Turn.ToString("R", CultureInfo.InvariantCulture),
                wearing.IsMirrored ? Mirrored : Upright,
                wearing.IsFamiliar ? Familiar : Unfamiliar,
                .. wearing.Motions.Select(each => each == WearingText.Unknown ? each : NumberOf(each, atS)),
            ]
        );

    /// <summary>Writes the excerpt first, if it is new.</summary>
    private string NumberOf(string excerpt, double atS)
    {
        if (_numbers.TryAdd(excerpt, _numbers.Count))
        {
            Say([Excerpt, $"{_numbers[excerpt]}", excerpt], atS);
        }

        return $"{_numbers[excerpt]}";
    }

    private void Say(string[] words, double atS) =>
        write(new(atS, 0, $"{Annotation.LearnerTopic}: {string.Join(' ', words)}"));
}
