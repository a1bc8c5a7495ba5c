using System.Text.Json.Nodes;
using ProstheticController.Clinic.Evaluating;
using ProstheticController.Clinic.Profiling;
using ProstheticController.Control.Latency;
using ProstheticController.Decoding.Profiles;
using ProstheticController.Service.Timings;
using ProstheticController.Signals;

namespace ProstheticController.Cli.Display;

/// <summary>Where the time goes from a muscle to a motor, as tables or as JSON.</summary>
internal sealed class LatencyBudget(Profile profile, TimedRun run, OnsetStudy onsets)
{
    private LatencyView Latency => run.Latency;

    public JsonObject ToJson()
    {
        static JsonObject Of(Spread us) =>
            new()
            {
                ["p50"] = us.P50,
                ["p99"] = us.P99,
                ["max"] = us.Max,
                ["count"] = us.Count,
            };
        JsonObject json = new()
        {
            ["decoder"] = profile.Decoder,
            ["channels"] = profile.Layout.Channels,
            ["rate_hz"] = profile.Layout.RateHz,
            ["window_ms"] = profile.FrontEnd.WindowMs,
            ["step_ms"] = profile.FrontEnd.StepMs,
            ["pooling_ms"] = Math.Round(onsets.PoolingMs, 1),
            ["packet_ms"] = Math.Round(run.Packet.TotalMilliseconds, 1),
            ["link"] = run.LinkDelay,
            ["gc_pause_us"] = Of(Latency.GcPauseUs),
            ["decisions"] = Latency.Decisions,
            ["missed_deadlines"] = Latency.MissedDeadlines,
            ["skipped_windows"] = Latency.SkippedWindows,
            ["most_ring_depth"] = Latency.MostRingDepth,
            ["allocated_bytes"] = Latency.AllocatedBytes,
            ["core_percent"] = Math.Round(100 * run.CoreShare, 2),
            ["real_time"] = Latency.RealTime,
            ["onset_ms"] = new JsonObject
            {
                ["p50"] = OnsetMs(0.5),
                ["max"] = OnsetMs(1),
                ["count"] = onsets.DelaysMs.Length,
                ["tried"] = onsets.Onsets,
                ["in_signal"] = Math.Round(onsets.SignalMs, 1),
                ["stand_in"] = onsets.StandIn,
            },
        };
        Array.ForEach(Latency.Stages, stage => json[$"{stage.Name}_us"] = Of(stage.Us));
        return json;
    }

    public string ToText() =>
        Reports.Text(
            InputException.Printable(
                $"{run.Sensor} ({profile.Layout}) -> {profile.Decoder} -> virtual hand, {(Latency.RealTime ? "at" : "without")} real-time priority"
            ),
            [Waiting(), Computing(), Counts(), FromOutside()]
        );

    private double? OnsetMs(double quantile) =>
        onsets.DelaysMs.Length == 0 ? null : Math.Round(OnsetDetector.Quantile(onsets.DelaysMs, quantile), 1);

    private TextTable Waiting() =>
        new(
            $"Before a sample counts (stated delay of the link: {run.LinkDelay})",
            [
                ["", "lasts, ms", "mean delay, ms"],
                ["window     A change must fill about half of it", .. Halved(profile.FrontEnd.WindowMs)],
                ["step       The wait for the next window", .. Halved(profile.FrontEnd.StepMs)],
                [
                    $"pooling    Against judging each window alone{(onsets.StandIn ? ", by the stand-in below" : "")}",
                    "",
                    $"{onsets.PoolingMs:0.0}",
                ],
                ["transport  The wait for a packet to fill, as measured", .. Halved(run.Packet.TotalMilliseconds)],
            ]
        );

    private static string[] Halved(double ms) => [$"{ms:0.0}", $"{ms / 2:0.0}"];

    private TextTable Computing()
    {
        static string[] Row(string name, string help, Spread us) =>
            [$"{name, -10} {help}", $"{us.P50:0.0}", $"{us.P99:0.0}", $"{us.Max:0.0}"];
        return new(
            "In the controller, in microseconds",
            [
                ["", "median", "p99", "max"],
                .. Latency.Stages.Select(stage => Row(stage.Name, stage.Help, stage.Us)),
                Row("gc pause", $"{Latency.GcPauseUs.Count} of them", Latency.GcPauseUs),
            ]
        );
    }

    private TextTable Counts() =>
        new(
            $"Over {Latency.Decisions} decisions",
            [
                ["missed deadlines", $"{Latency.MissedDeadlines}"],
                ["skipped windows", $"{Latency.SkippedWindows}"],
                ["most frames in the ring", $"{Latency.MostRingDepth}"],
                ["bytes allocated by the control thread", $"{Latency.AllocatedBytes}"],
                ["percent of a core, whole process", $"{100 * run.CoreShare:0.0}"],
            ]
        );

    private TextTable FromOutside() =>
        new(
            "From a simulated contraction's onset to the first motor command, in ms"
                + (
                    onsets.StandIn
                        ? "\n(by a stand-in: a closed-form profile of the simulated wearer, with this one's window and step)"
                        : ""
                ),
            [
                ["in the signal alone, median", $"{onsets.SignalMs:0.0}"],
                .. onsets.Onsets == 0 ? [] : ThroughTheBridge(),
            ]
        );

    private string[][] ThroughTheBridge() =>
        [
            [
                $"through an emulated bridge, median of {onsets.DelaysMs.Length} answered in {onsets.Onsets}",
                $"{OnsetMs(0.5):0.0}",
            ],
            ["the longest of those", $"{OnsetMs(1):0.0}"],
        ];
}
