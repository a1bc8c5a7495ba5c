using System.Text.RegularExpressions;
using ProstheticController.Recordings.Judging;

namespace ProstheticController.Recordings;

internal enum Meaning
{
    /// <summary>Not said, and so EMG unless something else rules that out.</summary>
    Unknown,
    Emg,
    Acceleration,
    Target,
    Time,
    Label,
    Repetition,
    Other,
}

/// <summary>One of a file's columns or signals, and what its name says that it is.</summary>
/// <param name="Name">Without its unit; empty if the file has no header.</param>
/// <param name="RateHz">Null unless the file gives it.</param>
internal sealed partial record Column(int Index, string Name, string Unit = "", double? RateHz = null)
{
    private const RegexOptions AnyCase = RegexOptions.IgnoreCase | RegexOptions.NonBacktracking;

    private const string KnownUnit =
        @"(?<unit>[mµμun] ?v|v|[mµμu]?s|secs?|seconds|(milli|micro)?volts?|m?g|m/s(²|\^?2)|(°|deg)/s|counts)";

    public Meaning Meaning { get; init; } = MeaningOf(Name);

    /// <summary>Why it is passed over, although its name alone would have let it be EMG.</summary>
    public Objection? Objection { get; init; }

    public bool MayBeEmg => Meaning is Meaning.Emg or Meaning.Unknown;

    public bool IsEmg => MayBeEmg && Objection is null;

    /// <summary>Nothing speaks against it yet, but its content must still be looked at.</summary>
    public bool IsUnproven => IsEmg && (Meaning == Meaning.Unknown || ColumnNames.MentionsTimeOrLabel(Name));

    /// <summary>What a message calls it.</summary>
    public string Title => Name.Length > 0 ? InputException.Quote(Name) : $"column {Index + 1}";

    /// <summary>x, y or z, if it is acceleration.</summary>
    public string Axis => AccelerationName().Match(Name).Groups["axis"].Value.ToLowerInvariant();

    public string Dof => Name[(Name.IndexOf(':') + 1)..].Trim().ToLowerInvariant();

    /// <summary>Takes a header's cell apart, such as <c>Flexor (mV)</c>, <c>X[s]</c> or <c>time_ms</c>.</summary>
    public static Column Headed(int index, string text)
    {
        // Headers are short; a longer cell is prose.
        text = text[..Math.Min(text.Length, 200)];
        return
            WithUnit().Match(text) is { Success: true } found
            && !text.StartsWith("target", StringComparison.OrdinalIgnoreCase)
            ? new(index, found.Groups["name"].Value, found.Groups["unit"].Value.Replace(" ", ""))
            : new(index, text);
    }

    public static bool IsUnit(string text) => Headed(0, $"a ({text.Trim('(', ')', '[', ']')})").Name == "a";

    private static Meaning MeaningOf(string name) =>
        TargetName().IsMatch(name) ? Meaning.Target
        : TimeName().IsMatch(name) ? Meaning.Time
        : LabelName().IsMatch(name) ? Meaning.Label
        : RepetitionName().IsMatch(name) ? Meaning.Repetition
        : AccelerationName().IsMatch(name) ? Meaning.Acceleration
        : name.Contains("emg", StringComparison.OrdinalIgnoreCase) ? Meaning.Emg
        : OtherName().IsMatch(name) ? Meaning.Other
        : Meaning.Unknown;

    /// <summary>A unit in brackets must fill them, or the V of (k V) would pass for volts.</summary>
    [GeneratedRegex(@$"^(?<name>.*?[^ _,])([ _]*[(\[（] *{KnownUnit} *[)\]）]|[ _,]+{KnownUnit})$", AnyCase)]
    private static partial Regex WithUnit();

    [GeneratedRegex(@"^target\s*:\s*\S", AnyCase)]
    private static partial Regex TargetName();

    [GeneratedRegex(@"^(t|x|time|(elapsed|relative)?[ _]?time[ _]?(stamp)?s?|seconds|.* time series)$", AnyCase)]
    private static partial Regex TimeName();

    [GeneratedRegex("^(label|class|gesture|motion|movement|stimulus|restimulus)$", AnyCase)]
    private static partial Regex LabelName();

    [GeneratedRegex("^(rep|repetition|rerepetition)$", AnyCase)]
    private static partial Regex RepetitionName();

    [GeneratedRegex(@"(^|[^a-z])acc(el|eleration|elerometer)?[^a-z]*(?<axis>[xyz])([^a-z]|$)", AnyCase)]
    private static partial Regex AccelerationName();

    [GeneratedRegex(
        @"^(acc\s*:|made:|unnamed: 0$)|^(index|idx|samples?|frame|row|counter)([ _]?(no|number|index))?$|(^|[^a-z])(acc|gyr|gyro|gyroscope|mag|imu|quat|quaternion|orientation|trigger|marker|event|status|battery|ecg|ekg|eeg|eog)[xyzw]?([^a-z]|$)",
        AnyCase
    )]
    private static partial Regex OtherName();
}
