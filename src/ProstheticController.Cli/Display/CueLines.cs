using ProstheticController.Clinic.Calibrating;
using ProstheticController.Clinic.Exercises;
using ProstheticController.Recordings;
using ProstheticController.Service;
using ProstheticController.Service.Port;

namespace ProstheticController.Cli.Display;

/// <summary>A calibration's cues on standard error: one line that counts down in a terminal, and a line for each in a log.</summary>
internal sealed class CueLines
{
    private const int BarLength = 20;
    private static readonly TimeSpan PollPeriod = TimeSpan.FromMilliseconds(80);

    private (int Step, string Cue)? _shown;

    public static IEnumerable<string> Review(CalibrationReview review)
    {
        int width = review.Motions.Max(motion => motion.Label.Length);
        return review
            .Motions.Select(motion =>
                $"{motion.Label.PadRight(width)} {motion.Score, 5:0.0} %{(motion.ConfusedWith is { } other ? $"  taken for {other}" : "")}{(motion.RecordAgain ? "  (record again)" : "")}"
            )
            .Concat(
                from motion in review.Motions
                from tip in motion.Tips ?? []
                select $"{motion.Label} was {tip.Finding}: {tip.Advice}"
            )
            .Append(
                $"held-out score {review.Score:0.0} %{(review.CurrentScore is { } current ? $"; the profile in use gets {current:0.0} %" : "")}"
            );
    }

    /// <summary>Shows the cues until the calibration is past <paramref name="last"/>.</summary>
    /// <exception cref="InputException">It ended early.</exception>
    public static async Task<ExerciseView> FollowAsync(
        PortClient client,
        Status status,
        Phase last,
        CancellationToken cancel
    )
    {
        var cues = new CueLines();
        try
        {
            for (
                ;
                status.Exercise is { } exercise && exercise.Phase <= last;
                status = await client.GetAsync<Status>("api/status")
            )
            {
                cues.Show(exercise);
                await Task.Delay(PollPeriod, cancel);
            }
        }
        finally
        {
            cues.Finish();
        }

        return status.Exercise is { Phase: not Phase.Aborted } ended
            ? ended
            : throw new InputException(
                $"{(status.Exercise?.Plan is { IsCheckIn: true } ? "the check-in changed nothing" : "the calibration ended early")}: {status.Exercise?.Messages[0] ?? "it was cancelled"}"
            );
    }

    internal static string Words(Prompt prompt)
    {
        string label = prompt.Label.Replace('_', ' ');
        string strength = prompt.Strength switch
        {
            PlannedTrial.Gentle => ", gently",
            PlannedTrial.Strong => ", strongly",
            _ => "",
        };
        string arm = $"arm {prompt.Position?.Replace('_', ' ')}";
        string cue =
            !prompt.Now ? $"relax; next: {label}{strength}"
            : prompt.Label == Motions.Idle ? "NOW move your arm about as in daily life, and ask for nothing"
            : prompt.Label == Motions.Rest ? "stay relaxed"
            : $"NOW {(prompt.Effort is not null ? "follow the bar" : prompt.Once ? "once" : "hold")}: {label}{strength}";
        return prompt.ChangesPosition ? $"MOVE: {arm}, and {cue}"
            : prompt.Position is null ? cue
            : $"{cue} ({arm})";
    }

    private void Show(ExerciseView exercise)
    {
        Prompt prompt = exercise.Prompt;
        (int step, string cue) =
            exercise.Phase != Phase.Running ? (-1, "fitting")
            : exercise.Paused ? (-1, "paused")
            : exercise.Messages is [var request, ..] ? (prompt.Step, $"WAITING: {request}")
            : (prompt.Step, Words(prompt));
        if (!Console.IsErrorRedirected)
        {
            string bar =
                prompt.Effort is { } effort && step >= 0
                    ? $" [{new string('█', (int)Math.Round(BarLength * effort)), -BarLength}]"
                    : "";
            Console.Error.Write(
                $"\r\e[K{100 * exercise.Progress, 3:0} %  {cue}{bar}{(step < 0 ? "" : $"  {Math.Ceiling(prompt.SecondsLeft)}")}"
            );
        }
        else if ((step, cue) != _shown)
        {
            Terminal.Say(cue);
        }

        _shown = (step, cue);
    }

    private void Finish() => Console.Error.Write(Console.IsErrorRedirected || _shown is null ? "" : "\r\e[K");
}
