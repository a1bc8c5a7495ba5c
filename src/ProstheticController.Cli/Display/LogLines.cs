using ProstheticController.Control.Movement;

namespace ProstheticController.Cli.Display;

/// <summary>A run as plain lines: one whenever the state or motion changes, and the timing now and then.</summary>
internal static class LogLines
{
    private static readonly TimeSpan TimingPeriod = TimeSpan.FromSeconds(10);

    public static async Task WriteAsync(RunStatus status, TextWriter output)
    {
        output.WriteLine(InputException.Printable(status.Setup));
        if (status.Caveat is { } caveat)
        {
            output.WriteLine(caveat);
        }

        Dictionary<string, string> shown = new()
        {
            ["decoder"] = "",
            ["learnt"] = "nothing",
            ["limb"] = "no fault",
            ["health"] = RunStatus.AllWorking,
        };
        TimeSpan timingDue = TimingPeriod;
        await status.FollowAsync(() =>
        {
            OnChange("decoder", status.Fallback);
            OnChange("sensor", status.Link);
            OnChange("limb", status.Notice ?? "no fault");
            OnChange("health", status.Electrodes);
            OnChange("learner", status.LearnerProblem);
            OnChange("fit", FitIfEverInDoubt());
            OnChange("state", status.State);
            OnChange("ways", status.WaysOut);
            OnChange("cue", status.Cue);
            OnChange("event", status.Event);
            OnChange("switch", status.Switch);
            OnChange("grasp", status.Grasp);
            OnChange("motion", status.Motion, Positions);
            if (status.Latest.At >= timingDue)
            {
                timingDue = status.Latest.At + TimingPeriod;
                Summarise();
            }
        });
        Summarise();

        void Summarise()
        {
            OnChange("learnt", status.Learning?.Learnt() ?? "nothing");
            Write("signal", status.Signal);
            Write("timing", status.Timing);
        }

        string? FitIfEverInDoubt() =>
            status.Fit is { } fit && (fit.Advice is not null || shown.ContainsKey("fit")) ? fit.InWords() : null;

        string Positions() =>
            string.Concat(
                status.Joints.Numbers.Select(joint =>
                    $"  {Limb.Names[joint]} {status.Latest.Command.LimbPositions[joint]:0.00}"
                )
            );

        void OnChange(string topic, string? value, Func<string>? detail = null)
        {
            if (value is not null && shown.GetValueOrDefault(topic) != value)
            {
                shown[topic] = value;
                Write(topic, detail is null ? value : $"{value, -22}{detail()}");
            }
        }

        void Write(string topic, string text) =>
            output.WriteLine($"{status.Latest.At.TotalSeconds, 8:0.00} s  {topic, -7} {text}");
    }
}
