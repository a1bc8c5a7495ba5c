using System.Text.Json.Nodes;
using ProstheticController.Clinic.Evaluating;
using ProstheticController.Recordings;
using ProstheticController.Signals;
using ProstheticController.Signals.Kinds;

namespace ProstheticController.Clinic.Inspecting;

/// <summary>What a recording holds, and how sound each channel looks.</summary>
public sealed record Inspection(
    string Path,
    RecordingInfo Info,
    RecordingSurvey Survey,
    IReadOnlyList<ChannelHealth> Health,
    IReadOnlyList<Outline> Outlines
)
{
    public double RateHz => Info.RateHz!.Value;

    internal SignalKind Signal { get; init; } = SignalKind.RawEmg;

    private IEnumerable<IGrouping<string, Annotation>> Labels => Survey.Cues.GroupBy(cue => cue.Text);

    /// <exception cref="InputException">The recording is damaged, or its rate is not known.</exception>
    public static Inspection Of(RecordingReader recording, CancellationToken cancel = default) =>
        Of(recording, null, cancel);

    /// <param name="known">The kind of signal, unless that is to be found out.</param>
    internal static Inspection Of(RecordingReader recording, SignalKind? known, CancellationToken cancel)
    {
        known?.RequireRate(recording.RateHz);
        var guess = new SignalGuess(recording.Info.Channels.Count, recording.RateHz);
        ChannelInspector[] channels =
        [
            .. recording.Info.Channels.Select(name => new ChannelInspector(name, recording.RateHz)),
        ];
        Outline[] outlines = [.. channels.Select(_ => new Outline())];
        void Add(float[] row)
        {
            guess.Push(row);
            for (int channel = 0; channel < channels.Length; channel++)
            {
                channels[channel].Add(row[channel]);
                outlines[channel].Add(row[channel]);
            }
        }

        RecordingSurvey survey = RecordingSurvey.Of(recording, Add, cancel);
        SignalKind kind = known ?? guess.Kind;
        return new(
            recording.Path,
            recording.Info,
            survey,
            [.. channels.Select(channel => channel.Result(kind))],
            outlines
        )
        {
            Signal = kind,
        };
    }

    public string Headline =>
        InputException.Printable(
            $"{Path}: {Info.Format}, {new SensorLayout(Info.Channels.Count, RateHz)}, {Survey.Frames} samples ({Survey.Frames / RateHz:0.###} s), {(Info.Unit is { } unit ? $"in {unit.Symbol()}" : "in no stated unit")}"
                + $"; {Signal.Title}"
                + (Info.AccelerationAxes > 0 ? $"; {Info.AccelerationAxes} axes of acceleration" : "")
                + (
                    Info.Dofs.Count > 0
                        ? $"; {Info.Dofs.Count} targets, {InputException.Quote(string.Join(", ", Info.Dofs))}"
                        : ""
                )
        );

    public IEnumerable<TextTable> Tables()
    {
        static string Figure(double? value) => value is null ? "–" : $"{value:G4}";
        yield return new(
            "Channels",
            [
                ["channel", "least", "most", "mean", "RMS", "health"],
                .. Health.Select(
                    (each, at) =>
                        (string[])
                            [
                                $"{at + 1} {InputException.Printable(each.Name)}",
                                Figure(each.Least),
                                Figure(each.Most),
                                Figure(each.Mean),
                                Figure(each.Deviation),
                                each.Verdict,
                            ]
                ),
            ]
        );
        if (Labels.Any())
        {
            yield return new(
                "Labels",
                [
                    ["label", "trials", "seconds"],
                    .. Labels.Select(label =>
                        (string[])[label.Key, $"{label.Count()}", $"{label.Sum(cue => cue.DurationS):0.0}"]
                    ),
                ]
            );
        }
    }

    /// <summary>Programs read these names, so they are only ever added to.</summary>
    public JsonObject ToJson() =>
        new()
        {
            ["format"] = Info.Format,
            ["channels"] = Info.Channels.Count,
            ["rate_hz"] = RateHz,
            ["samples"] = Survey.Frames,
            ["seconds"] = Survey.Frames / RateHz,
            ["unit"] = Info.Unit?.Symbol(),
            ["labels"] = new JsonArray([.. Labels.Select(label => (JsonNode)label.Key)]),
            ["acceleration_axes"] = Info.AccelerationAxes,
            ["targets"] = new JsonArray([.. Info.Dofs.Select(dof => (JsonNode)dof)]),
            ["health"] = new JsonArray([
                .. Health.Select(each => new JsonObject
                {
                    ["name"] = each.Name,
                    ["least"] = each.Least,
                    ["most"] = each.Most,
                    ["mean"] = each.Mean,
                    ["rms"] = each.Deviation,
                    ["lost_percent"] = each.LostPercent,
                    ["health"] = each.Verdict,
                }),
            ]),
            ["events"] = new JsonArray([
                .. Info.Events.Select(each => new JsonObject { ["time_s"] = each.OnsetS, ["text"] = each.Text }),
            ]),
            ["signal"] = Signal.Name,
        };
}
