using System.CommandLine;
using System.Diagnostics;
using ProstheticController.Service;

namespace ProstheticController.Cli.Verbs;

internal static class OpenVerb
{
    private static readonly TimeSpan AskEvery = TimeSpan.FromMilliseconds(100);
    private static readonly TimeSpan Longest = TimeSpan.FromSeconds(10);

    /// <summary>A hand that stops itself is only reckoned to be at its end, so it is given time for its whole range.</summary>
    private static readonly TimeSpan WholeRange = TimeSpan.FromSeconds(5);

    public static Command Create() =>
        PortOptions.Client(
            "open",
            "Open the hand slowly, without muscles, until it is open. Ctrl-C stops it.",
            async (_, client, cancel) =>
            {
                using var pace = new PeriodicTimer(AskEvery);
                var asking = Stopwatch.StartNew();
                int stillFor = 0;
                do
                {
                    // Every opening starts from a standstill, so one sighting of that proves nothing.
                    Status status = await client.PostAsync("api/open").WaitAsync(cancel);
                    stillFor =
                        status.Opening && status.Joints.Values.All(joint => joint.Velocity == 0) ? stillFor + 1 : 0;
                    if (status.HandOpen && (stillFor > 2 || asking.Elapsed > WholeRange))
                    {
                        Console.WriteLine("the hand is open");
                        return;
                    }
                } while (asking.Elapsed < Longest && await pace.WaitForNextTickAsync(cancel));

                throw new InputException(
                    $"the hand is not fully open after {Longest.TotalSeconds} s",
                    "run it again, and check 'prosthetic status'"
                );
            }
        );
}
