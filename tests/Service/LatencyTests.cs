using System.Diagnostics.Metrics;
using System.Text.Json.Nodes;
using ProstheticController.Decoding.Profiles;
using ProstheticController.Service.Timings;
using ProstheticController.Signals;
using ProstheticController.Tests.Support;

namespace ProstheticController.Tests.Service;

public sealed class LatencyTests : IDisposable
{
    private readonly Scratch _scratch = new();

    public void Dispose() => _scratch.Dispose();

    [Fact]
    public void The_verb_times_the_real_threads_inside_and_out_and_they_allocate_nothing()
    {
        JsonNode json = JsonNode.Parse(
            Child
                .Prosthetic("latency", "--seconds", "2", "--step-ms", "16", "--json", "--trace", _scratch["t.json"])
                .Succeeded()
                .Output
        )!;
        double Of(string stage, string figure) => (double)json[stage]![figure]!;
        Assert.Equal(
            (0, "cnn-rnn", 16),
            ((int)json["allocated_bytes"]!, (string?)json["decoder"], (int)json["step_ms"]!)
        );
        Assert.InRange(Of("inference_us", "p50"), 1, Of("step_us", "p50"));
        Assert.InRange(Of("step_us", "p99"), Of("step_us", "p50"), Of("step_us", "max"));
        Assert.Equal((2, false), (Of("onset_ms", "tried"), (bool)json["onset_ms"]!["stand_in"]!));
        Assert.InRange(Of("onset_ms", "count"), 1, 2);

        // In the trace, each decision's stages follow each other without a gap.
        JsonNode[] slices =
        [
            .. JsonNode.Parse(File.ReadAllText(_scratch["t.json"]))!["traceEvents"]!
                .AsArray()
                .Where(each => (string?)each!["ph"] == "X")!,
        ];
        Assert.Equal(5 * (int)json["decisions"]!, slices.Length);
        Assert.All(slices.Chunk(5).SelectMany(stages => stages.Zip(stages[1..])), pair =>
            Assert.Equal((double)pair.First["ts"]! + (double)pair.First["dur"]!, (double)pair.Second["ts"]!, 0.01)
        );
    }

    [Fact]
    public void A_profile_that_does_not_know_the_simulated_wearer_is_timed_and_has_a_stand_in_for_the_onsets()
    {
        ProfileFile.Save(Wearers.Covariance with { Unit = Unit.Microvolt }, _scratch["p"]);
        string text = Child
            .Prosthetic("latency", "--profile", _scratch["p"], "--seconds", "0.5", "--onsets", "0")
            .Succeeded()
            .Output;
        Assert.All(["window ", "pooling ", "transport ", "queue ", "write ", "by a stand-in"], word =>
            Assert.Contains(word, text)
        );
        Child.Prosthetic("latency", "--trace", _scratch["p"]).RefusedWith("end it with .json");
    }

    [Fact]
    public void Prometheus_reads_the_histograms_and_the_threads_have_what_the_port_says()
    {
        using var served = new Served(_scratch["state"]);
        served.Program.WaitFor("state   active");
        string path = _scratch.Write("metrics", served.Ask("GET /metrics").Text);
        double[] found = Child.SciPy(
            $$"""
            from prometheus_client.parser import text_string_to_metric_families as parse
            families = {family.name: family for family in parse(open('{{path}}').read())}
            total = [sample.value for sample in families['prosthetic_latency_seconds'].samples if sample.labels['stage'] == 'total']
            print(*total[:-2], total[-1])
            print(len(families['prosthetic_missed_deadlines'].samples), len(families['prosthetic_gc_pause_seconds'].samples))
            """
        );
        Assert.Equal(found[..^2].Order(), found[..^2]);
        Assert.InRange(found[^3], 10, 1e4);
        Assert.Equal([found[^4], 1, 18], found[^3..]);

        // The fortieth field is the real-time priority.
        Dictionary<string, int> priorities = Directory
            .GetDirectories($"/proc/{served.Program.Id}/task")
            .Select(task => File.ReadAllText($"{task}/stat").Split(' '))
            .Where(fields => fields[1] is "(sensor)" or "(control)" or "(output)")
            .ToDictionary(fields => fields[1], fields => int.Parse(fields[39], provider: null));
        Assert.Equal(
            (bool)served.Ask("GET /api/latency").Json["real_time"]! ? [40, 41, 42] : [0, 0, 0],
            (int[])[priorities["(sensor)"], priorities["(control)"], priorities["(output)"]]
        );
    }

    [Fact]
    public void Without_permission_it_warns_and_runs()
    {
        // In a user namespace of its own, even root has only what the limits allow.
        string output = Child
            .Run(
                "prlimit",
                "--rtprio=0",
                "--memlock=0",
                "unshare",
                "--map-root-user",
                Child.Executable,
                "run",
                "--seconds",
                "2"
            )
            .Succeeded()
            .Output;
        Assert.Contains("real-time priority and locked memory are not permitted", output);
        Assert.Contains("state   active", output);
    }

    [Fact]
    public void A_listener_such_as_dotnet_counters_is_given_the_loops_figures()
    {
        using var bench = new Bench(Wearers.Covariance);
        bench.Play(Wearers.Perform(("rest", 1.024)));
        using Meter meter = LoopMeter.Of(bench.Loop);
        List<(string Name, double Value)> read = [];
        using var listener = new MeterListener();
        listener.InstrumentPublished = (instrument, _) =>
        {
            if (instrument.Meter == meter)
            {
                listener.EnableMeasurementEvents(instrument);
            }
        };
        listener.SetMeasurementEventCallback<long>((instrument, value, _, _) => read.Add((instrument.Name, value)));
        listener.SetMeasurementEventCallback<double>((instrument, value, _, _) => read.Add((instrument.Name, value)));
        listener.Start();
        listener.RecordObservableInstruments();
        Assert.Contains(("prosthetic.decisions_total", 25), read);
        Assert.Equal(3, read.Count(each => each.Name == "prosthetic.total"));
    }
}
