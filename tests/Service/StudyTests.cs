using System.Globalization;
using System.IO.Pipelines;
using System.Text;
using System.Text.Json.Nodes;
using ProstheticController.Control.Loop;
using ProstheticController.Recordings;
using ProstheticController.Service.Streaming;
using ProstheticController.Tests.Support;

namespace ProstheticController.Tests.Service;

/// <summary>What a study's own program gets from a run.</summary>
public sealed class StudyTests : IDisposable
{
    private readonly Scratch _scratch = new();

    public void Dispose() => _scratch.Dispose();

    [Fact]
    public async Task A_reader_that_takes_nothing_costs_the_others_nothing_and_is_told_what_it_missed()
    {
        using var bench = new Bench(Wearers.Covariance);
        var feed = new DecisionFeed(bench.Loop.Clock, backlog: 8);
        (Pipe quick, Pipe slow) = (new(), new(new PipeOptions(pauseWriterThreshold: 1, resumeWriterThreshold: 1)));
        using var ended = new CancellationTokenSource();
        Task[] serving =
        [
            feed.ServeAsync(quick.Writer, long.MaxValue, ended.Token),
            feed.ServeAsync(slow.Writer, long.MaxValue, ended.Token),
        ];
        using StreamReader quickly = new(quick.Reader.AsStream()),
            slowly = new(slow.Reader.AsStream());

        float[] frames = Wearers.Perform(("rest", 1), ("hand_close", 1));
        bench.Play(frames);
        List<JsonNode> all = [];
        foreach (Snapshot snapshot in bench.Seen.Where(each => each.Decision is not null))
        {
            feed.Take(new(snapshot, null, "id"));
            all.Add(JsonNode.Parse((await quickly.ReadLineAsync())!)!);
        }

        Assert.Equal(Enumerable.Range(1, all.Count), all.Select(line => (int)line["sequence"]! + (int)line["missed"]!));
        Assert.Equal(
            Wearers
                .Replay(Wearers.Covariance, frames)
                .Select(each => (Math.Round(1000 * each.TimeS), each.LabelIn(Wearers.Covariance))),
            all.Select(line => ((double)line["sample"]!, (string?)line["label"]))
        );

        // The bench delivers each packet when its last frame is due.
        double startS = (bench.Time.GetUtcNow() - bench.Now - DateTimeOffset.UnixEpoch).TotalSeconds;
        Assert.All(all, line =>
            Assert.InRange((double)line["clock_s"]! - startS - (double)line["time_s"]!, -1e-5, 0.02)
        );

        List<JsonNode> some = [];
        while (some.Count == 0 || (int)some[^1]["sequence"]! < all.Count)
        {
            some.Add(JsonNode.Parse((await slowly.ReadLineAsync())!)!);
        }

        Assert.InRange(some.Count, 8, 9);
        Assert.Equal(all.Count - (int)some[0]["sequence"]! + 1, some.Count + some.Sum(line => (int)line["missed"]!));
        await ended.CancelAsync();
        await Task.WhenAll(serving);
        Assert.False(feed.HasReaders);
    }

    [Fact]
    public void A_recording_has_the_decisions_the_feedback_and_the_markers_at_the_times_that_the_port_gave()
    {
        string file = _scratch["run.bdf"];
        JsonNode[] lines;
        using (var served = new Served(_scratch["state"], "--record", file))
        {
            lines =
            [
                .. served
                    .Ask("GET /api/decisions?count=70")
                    .Text.TrimEnd()
                    .Split('\n')
                    .Select(line => JsonNode.Parse(line)!),
            ];
            Assert.Equal(
                (double)lines[50]["clock_s"]!,
                (double)
                    served
                        .Ask("POST /api/markers", $$"""{"text": "=trial 1", "clock_s": {{lines[50]["clock_s"]}}}""")
                        .Json["clock_s"]!,
                1e-5
            );
            Assert.NotNull(served.Ask("POST /api/markers", """{"text": "Zielscheibe ö"}""").Json["clock_s"]);
            served.Ask("POST /api/markers", """{"text": "two\nlines"}""").RefusedWith(400, "is no marker");
            served
                .Ask("POST /api/markers", """{"text": "late", "clock_s": 5}""")
                .RefusedWith(400, "within the last minute");
            served.Ask("GET /api/decisions?count=all").RefusedWith(400, "whole number");
            served.Program.Signal("TERM");
            served.Program.Finish().Succeeded();
        }

        using var recording = new RecordingReader(file);
        string Remark(string topic) => recording.Info.Events.Select(each => each.About(topic)).OfType<string>().First();
        double startS = (
            DateTimeOffset.Parse(Remark("start"), CultureInfo.InvariantCulture) - DateTimeOffset.UnixEpoch
        ).TotalSeconds;
        Assert.Equal(8, recording.Info.Channels.Count);

        // The sample that waited least in its packet came when the start says that it was taken.
        Assert.InRange(lines.Min(line => (double)line["clock_s"]! - startS - (double)line["time_s"]!), -0.5, 0.02);

        using RecordingReader made = recording.Beside(
            new() { Channels = "made:velocity:hand,made:position:hand,made:felt_position:hand" }
        );
        float[][] rows = [.. made.ReadToEnd().Chunk(3)];
        Assert.Contains(lines, line => (double)line["velocity:hand"]! != 0);
        Assert.All(lines, line =>
        {
            float[] row = rows[(int)(((double)line["sample"]! - 1) * made.RateHz / 1000)];
            Assert.Equal((double)line["velocity:hand"]!, row[0], 2e-4);
            Assert.Equal((double)line["position:hand"]!, row[1], 2e-4);
            Assert.InRange(row[2], 0, 1);
        });

        double[] found = Child.SciPy(
            $"""
            import mne
            raw = mne.io.read_raw_bdf('{file}', preload=True, verbose='ERROR')
            texts = list(raw.annotations.description)
            print(raw.annotations.onset[texts.index('marker: =trial 1')], texts.count('marker: Zielscheibe ö'), raw.annotations.onset[0])
            """
        );
        Assert.Equal(recording.Info.Events.Single(each => each.Text == "marker: =trial 1").OnsetS, found[0], 1e-4);
        Assert.Equal((double)lines[50]["time_s"]!, found[0], 0.25);
        Assert.Equal((1, 0), (found[1], Math.Round(found[2], 4)));
    }

    [Fact]
    public async Task A_recording_starts_at_its_first_sample_and_a_marker_lies_at_its_own_to_the_millisecond()
    {
        using var bench = new Bench(Wearers.Covariance);
        bench.Wait(TimeSpan.FromMilliseconds(1234));
        DateTimeOffset first = bench.Time.GetUtcNow().AddMilliseconds(1);
        var recorder = new ProstheticController.Service.Recorder(
            File.Create(_scratch["r.bdf"]),
            "r.bdf",
            () => (0, null),
            bench.Loop.Clock.TimeOf,
            keepsDecisions: true
        );
        bench.Play(Wearers.Perform(("rest", 1)));
        recorder.Markers.Add(new("go", (first - DateTimeOffset.UnixEpoch).TotalSeconds + 0.777), bench.Loop.Clock.Now);
        bench.Seen.ForEach(snapshot => recorder.Take(new(snapshot, null, null)));
        await recorder.FinishAsync();

        using var recording = new RecordingReader(_scratch["r.bdf"]);
        Assert.Contains(recording.Info.Events, each => each.Text == $"start: {first.UtcDateTime:O}");
        Assert.Equal(0.777, recording.Info.Events.Single(each => each.Text == "marker: go").OnsetS, 1e-4);

        // As EDF+ has it: whole seconds in the header, and the rest as the first record's time.
        string text = Encoding.Latin1.GetString(await File.ReadAllBytesAsync(_scratch["r.bdf"]));
        Assert.Equal(first.LocalDateTime.ToString("HH.mm.ss", CultureInfo.InvariantCulture), text[176..184]);
        Assert.Contains("+0.235\u0014\u0014", text);
    }
}
