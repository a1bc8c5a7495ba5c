using System.IO.Compression;
using System.Runtime.InteropServices;
using System.Text.Json;
using ProstheticController.Clinic.Calibrating;
using ProstheticController.Recordings;
using ProstheticController.Service.State;
using ProstheticController.Signals;
using ProstheticController.Signals.Kinds;

namespace ProstheticController.Service.Exercising;

/// <param name="Labels">Of each trial.</param>
internal sealed record StoredDraft(
    int Version,
    CalibrationPlan Plan,
    string[] Dropped,
    string? Signal,
    int Channels,
    double RateHz,
    Unit? Unit,
    string[] Dofs,
    int[] GivenUp,
    string[] Labels
);

/// <summary>What a calibration that waits for its review can be fitted from again: its plan and its samples, exactly.</summary>
internal static class DraftFile
{
    public const string Name = "review.zip";
    private const string Contents = "review.json";

    public static void Write(StateFolder folder, Draft draft) => folder.Save(Name, stream =>
        {
            (CalibrationPlan plan, TrialList list) = (draft.Plan, draft.Trials);
            using var archive = new ZipArchive(stream, ZipArchiveMode.Create, leaveOpen: true);
            foreach ((int at, Trial trial) in list.Trials.Index())
            {
                foreach (
                    (int part, float[] values) in (
                        (float[][])[trial.Frames, trial.Targets, trial.Acceleration, trial.Release]
                    ).Index()
                )
                {
                    using Stream entry = archive.CreateEntry($"{at}-{part}.f32", CompressionLevel.NoCompression).Open();
                    entry.Write(MemoryMarshal.AsBytes(values.AsSpan()));
                }
            }

            using Stream contents = archive.CreateEntry(Contents).Open();
            JsonSerializer.Serialize(
                contents,
                new StoredDraft(
                    StateFolder.Version,
                    plan,
                    [.. plan.Dropped],
                    plan.Signal?.Name,
                    list.Layout.Channels,
                    list.Layout.RateHz,
                    list.Unit,
                    [.. list.Dofs],
                    draft.GivenUp.ToArray(),
                    [.. list.Trials.Select(trial => trial.Label)]
                ),
                ServiceJson.Of<StoredDraft>()
            );
        });

    /// <summary>Returns a draft that has not been fitted, or null if none waits.</summary>
    /// <exception cref="InvalidDataException">The file is damaged, or of a later release.</exception>
    public static Draft? Read(StateFolder folder)
    {
        if (!File.Exists(folder[Name]))
        {
            return null;
        }

        using ZipArchive archive = ZipFile.OpenRead(folder[Name]);
        byte[] Bytes(string name)
        {
            using var content = new MemoryStream();
            Archive.Extract(archive.GetEntry(name) ?? throw new InvalidDataException($"it has no {name}"), content);
            return content.ToArray();
        }

        Trial TrialOf(string label, int at)
        {
            float[] Part(int part) => [.. MemoryMarshal.Cast<byte, float>(Bytes($"{at}-{part}.f32"))];
            return new(label, Part(0))
            {
                Targets = Part(1),
                Acceleration = Part(2),
                Release = Part(3),
            };
        }

        StoredDraft stored = Parse(Bytes(Contents));
        return new(
            stored.Plan with
            {
                Dropped = stored.Dropped,
                Signal = stored.Signal is { } signal ? SignalKind.Named(signal) : null,
            },
            new("the calibration", new(stored.Channels, stored.RateHz), [.. stored.Labels.Select(TrialOf)])
            {
                Unit = stored.Unit,
                Dofs = stored.Dofs,
            },
            Profile: null,
            Review: null,
            Notes: []
        )
        {
            GivenUp = stored.GivenUp.Aggregate(default(ChannelSet), (set, channel) => set.With(channel)),
        };
    }

    private static StoredDraft Parse(byte[] json)
    {
        try
        {
            return
                JsonSerializer.Deserialize(json, ServiceJson.Of<StoredDraft>())
                    is { Version: StateFolder.Version } stored
                ? stored
                : throw new JsonException();
        }
        catch (JsonException error)
        {
            throw new InvalidDataException($"its {Contents} cannot be read", error);
        }
    }
}
