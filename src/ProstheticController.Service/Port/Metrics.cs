using System.Text;
using ProstheticController.Control;
using ProstheticController.Safety;

namespace ProstheticController.Service.Port;

/// <summary>The controller's counters in Prometheus's text format.</summary>
internal static class Metrics
{
    public const string MediaType = "text/plain; version=0.0.4; charset=utf-8";

    public static string Of(Controller controller)
    {
        Sighting seen = controller.Seen;
        var text = new StringBuilder();
        void Family(string name, string type, string help, params IEnumerable<(string Labels, double Value)> samples) =>
            text.Append($"# HELP prosthetic_{name} {help}\n# TYPE prosthetic_{name} {type}\n".AsSpan())
                .AppendJoin("", samples.Select(sample => $"prosthetic_{name}{sample.Labels} {sample.Value}\n"));

        Family(
            "state",
            "gauge",
            "1 for the gate's state.",
            Enum.GetValues<ControlState>()
                .Select(state => ($"{{state=\"{state.Name()}\"}}", state == seen.Snapshot.Command.State ? 1.0 : 0))
        );
        Family("decisions_total", "counter", "Windows decided.", ("", seen.Decisions));
        Family(
            "skipped_windows_total",
            "counter",
            "Windows passed over because the loop was late.",
            ("", controller.Loop.SkippedWindows)
        );
        Family(
            "lost_samples_total",
            "counter",
            "Frames that the sensor sent and that never came.",
            ("", controller.Loop.SensorStatus.LostFrames)
        );
        Family(
            "failed_electrodes",
            "gauge",
            "Electrodes that are being done without.",
            ("", seen.Decision.Faults.Failed.Count)
        );
        return text.ToString();
    }
}
