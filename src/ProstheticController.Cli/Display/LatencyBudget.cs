using System.Text.Json.Nodes;
using ProstheticController.Clinic.Evaluating;
using ProstheticController.Clinic.Profiling;
using ProstheticController.Control.Latency;
using ProstheticController.Decoding.Profiles;
using ProstheticController.Service.Timings;
using ProstheticController.Signals;

namespace ProstheticController.Cli.Display;

/// <summary>Where the time goes from a muscle to a motor, as tables or as JSON.</summary>
internal sealed class LatencyBudget(Profile profile, TimedChain chain, TimedRun run, OnsetStudy onsets)
{
    private LatencyView Latency => run.Latency;

    private string LimbName => NameOf(chain.Limb) ?? "virtual hand";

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
        static JsonObject Device(TimedDevice device) =>
            new()
            {
                ["kind"] = device.Kind,
                ["emulated"] = device.Emulated,
                ["stand_in"] = device.StandIn,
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
                ["joint"] = onsets.Joint,
                ["default_tuning"] = onsets.IsUntuned,
            },
        };
        Array.ForEach(Latency.Stages, stage => json[$"{stage.Name}_us"] = Of(stage.Us));
        foreach (WaitKind kind in WaitKind.OfLinks)
        {
            json[$"{kind.Name}_us"] = Of(SpreadOf(kind));
        }

        json["radio_ms"] = chain.Plan.HasRadio ? chain.Plan.RadioInterval.TotalMilliseconds : null;
        json["sensor"] = Device(chain.Sensor);
        json["limb"] = Device(chain.Limb);
        json["left_out"] = new JsonArray([.. chain.LeftOut.Select(name => JsonValue.Create(name))]);
        return json;
    }

    public string ToText() =>
        Reports.Text(
            string.Join('\n', Headlines().Select(line => InputException.Printable(line))),
            [Waiting(), Computing(), Links(), Counts(), FromOutside()]
        );

    private static string? NameOf(TimedDevice device) => device.Emulated ? $"emulated {device.Kind}" : device.StandIn;

    private static string[] Halved(double ms) => [$"{ms:0.0}", $"{ms / 2:0.0}"];

    private IEnumerable<string> Headlines()
    {
        yield return $"{NameOf(chain.Sensor) ?? run.Sensor} ({profile.Layout}) -> {profile.Decoder} -> {LimbName}, {(Latency.RealTime ? "at" : "without")} real-time priority";
        foreach (TimedDevice device in new[] { chain.Sensor, chain.Limb }.Where(each => each.StandIn is not null))
        {
            yield return $"{device.Kind} has no emulator, so the {device.StandIn} stands in for it, and its driver is not timed.";
        }

        if (chain.Plan.HasRadio)
        {
            yield return $"The emulated radio sends a burst every {chain.Plan.RadioInterval.TotalMilliseconds:0.#} ms; --radio-ms sets that.";
        }

        if (chain.LeftOut.Length > 0)
        {
            yield return $"Left out, since they have no emulator: {string.Join(", ", chain.LeftOut)}.";
        }
    }

    /// <summary>Over both runs.</summary>
    private Spread SpreadOf(WaitKind kind)
    {
        var histogram = new Histogram();
        foreach (Wait wait in run.Waits.Concat(onsets.Waits).Where(wait => wait.Kind == kind))
        {
            histogram.Add(wait.Duration);
        }

        return histogram.Spread();
    }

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
                [
                    $"transport  Packets of {run.Packet.TotalMilliseconds:0.0} ms{(chain.Plan.HasRadio ? ", in the radio's bursts" : "")}, as measured",
                    "",
                    $"{run.Waits.Where(wait => wait.Kind == WaitKind.Transport).Select(wait => wait.Duration.TotalMilliseconds).DefaultIfEmpty().Average():0.0}",
                ],
            ]
        );

    private TextTable Links() =>
        new(
            "On the links, in ms, with no time on a wire",
            [
                ["", "median", "max", "count"],
                .. from kind in WaitKind.OfLinks
                let us = SpreadOf(kind)
                where us.Count > 0
                select (string[])
                    [$"{kind.Name, -10} {kind.Help}", $"{us.P50 / 1000:0.0}", $"{us.Max / 1000:0.0}", $"{us.Count}"],
            ]
        );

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
                ["percent of a core, whole process with its emulators", $"{100 * run.CoreShare:0.0}"],
            ]
        );

    private TextTable FromOutside() =>
        new(
            $"From a simulated contraction's onset to the first command for the {onsets.Joint}, in ms"
                + (
                    onsets.StandIn
                        ? $"\n(by a stand-in: a closed-form profile of the simulated wearer, with this one's window and step{(onsets.IsUntuned ? ", and default tuning" : "")})"
                        : ""
                ),
            [
                ["in the signal alone, median", $"{onsets.SignalMs:0.0}"],
                .. onsets.Onsets == 0 ? [] : ThroughTheChain(),
            ]
        );

    private string[][] ThroughTheChain() =>
        [
            [
                $"{NameOf(chain.Sensor) ?? "simulated wearer"} to {LimbName}, median of {onsets.DelaysMs.Length} answered in {onsets.Onsets}",
                $"{OnsetMs(0.5):0.0}",
            ],
            ["the longest of those", $"{OnsetMs(1):0.0}"],
        ];
}
