using Spectre.Console;

namespace ProstheticController.Cli.Display;

/// <summary>Progress on standard error: a bar in a terminal, and a line for each tenth in a log.</summary>
internal static class ProgressBar
{
    /// <param name="work">Is given a way to report its share done. If it never does, no bar appears.</param>
    public static T Show<T>(string title, Func<Action<double>, T> work)
    {
        if (Console.IsErrorRedirected)
        {
            int shown = 0;
            return work(share =>
            {
                if ((int)(10 * share) > shown)
                {
                    shown = (int)(10 * share);
                    Terminal.Say($"{title} [{new string('#', shown), -10}] {10 * shown} %");
                }
            });
        }

        return AnsiConsole
            .Create(new AnsiConsoleSettings { Out = new AnsiConsoleOutput(Console.Error) })
            .Progress()
            .AutoClear(true)
            .Columns(
                new TaskDescriptionColumn(),
                new ProgressBarColumn(),
                new PercentageColumn(),
                new RemainingTimeColumn()
            )
            .Start(bars =>
            {
                ProgressTask? bar = null;
                return work(share => (bar ??= bars.AddTask(title, maxValue: 1)).Value = share);
            });
    }
}
