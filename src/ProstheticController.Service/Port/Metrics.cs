using System.Text;
using ProstheticController.Control;
using ProstheticController.Control.Latency;
using ProstheticController.Decoding.Adapting;
using ProstheticController.Safety;
using ProstheticController.Service.Timings;

namespace ProstheticController.Service.Port;

/// <summary>The controller's counters and histograms in Prometheus's text format.</summary>
internal static class Metrics
{
    public const string MediaType = "text/plain; version=0.0.4; charset=utf-8";

    private static readonly TimeSpan[] Bounds =
    [
        .. from decade in (int[])[10, 100, 1000, 10_000, 100_000]
        from digit in (int[])[1, 2, 5]
        select TimeSpan.FromMicroseconds(digit * decade),
    ];

    public static string Of(Controller controller)
    {
        (Sighting seen, LatencyLog latency) = (controller.Seen, controller.Loop.Latency);
        var text = new StringBuilder();
        void Family(string name, string type, string help, params IEnumerable<(string Ending, double Value)> samples) =>
            text.Append($"# HELP prosthetic_{name} {help}\n# TYPE prosthetic_{name} {type}\n".AsSpan())
                .AppendJoin("", samples.Select(sample => $"prosthetic_{name}{sample.Ending} {sample.Value}\n"));

        Family(
            "state",
            "gauge",
            "1 for the gate's state.",
            Enum.GetValues<ControlState>()
                .Select(state => ($"{{state=\"{state.Name()}\"}}", state == seen.Snapshot.Command.State ? 1.0 : 0))
        );
        Family(
            "failed_electrodes",
            "gauge",
            "Electrodes that are being done without.",
            ("", seen.Decision.Faults.Failed.Count)
        );
        ProfileFit fit = controller.Loop.Fit;
        Family(
            "fit",
            "gauge",
            "1 for how well the profile fits the wearer.",
            Enum.GetValues<ProfileFit>().Select(each => ($"{{fit=\"{FitView.NameOf(each)}\"}}", each == fit ? 1.0 : 0))
        );
        Family(
            "learnt_contractions",
            "gauge",
            "Contractions that the learner remembers, and has taken for a motion.",
            ("", controller.Loop.Learning?.Shown.Counts.Sum() ?? 0)
        );
        foreach (Gauge gauge in Gauge.All)
        {
            Family(gauge.Name, gauge.OnlyRises ? "counter" : "gauge", gauge.Help, ("", gauge.Read(controller.Loop)));
        }

        Family(
            "latency_seconds",
            "histogram",
            "The time that each stage of a decision took.",
            latency.Stages.SelectMany(each => Samples(each.Histogram, $"stage=\"{each.Stage.Name}\""))
        );
        Family("gc_pause_seconds", "histogram", "How long the collector paused a step.", Samples(latency.GcPauses));
        return text.ToString();
    }

    private static IEnumerable<(string, double)> Samples(Histogram histogram, params string[] labels)
    {
        static string Braced(string[] all) => all.Length == 0 ? "" : $"{{{string.Join(',', all)}}}";
        long[] counts = histogram.CountsUpTo([.. Bounds, TimeSpan.MaxValue]);
        return
        [
            .. Bounds
                .Select(bound => $"{bound.TotalSeconds:0.#####}")
                .Append("+Inf")
                .Zip(counts, (bound, count) => ($"_bucket{Braced([.. labels, $"le=\"{bound}\""])}", (double)count)),
            ($"_sum{Braced(labels)}", histogram.Spread().Sum / 1e6),
            ($"_count{Braced(labels)}", counts[^1]),
        ];
    }
}
