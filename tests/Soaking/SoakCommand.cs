using System.Diagnostics;

namespace ProstheticController.Tests.Soaking;

/// <summary>The test assembly's entry point, which <c>tests/soak</c> runs.</summary>
internal static class SoakCommand
{
    private const int MostFailures = 10;

    private const string Usage = """
        Usage: tests/soak [--hours N] [--minutes N] [--first SEED]
               tests/soak --seed SEED
        Runs seed after seed until N hours are simulated or N minutes spent, whichever is first; by default, for a minute.
        """;

    public static int Main(string[] arguments)
    {
        if (Parse(arguments) is not { } options)
        {
            Console.Error.WriteLine(Usage);
            return 2;
        }

        double hours = options.GetValueOrDefault("--hours", double.PositiveInfinity);
        double minutes = options.GetValueOrDefault("--minutes", double.IsFinite(hours) ? double.PositiveInfinity : 1);
        int first = (int)options.GetValueOrDefault("--seed", options.GetValueOrDefault("--first", 1));
        int last = options.ContainsKey("--seed") ? first : int.MaxValue;

        (Tally tally, Stopwatch spent, int seed, int failures, int told) = (
            new(),
            Stopwatch.StartNew(),
            first - 1,
            0,
            0
        );
        do
        {
            if (Episode.Run(++seed, tally) is { } failure)
            {
                Console.WriteLine($"{failure}\n");
                failures++;
            }

            if (spent.Elapsed.TotalMinutes >= told + 1)
            {
                Console.Error.WriteLine($"{++told} min: seed {seed}, {tally.Hours:0} simulated hours");
            }
        } while (seed < last && tally.Hours < hours && spent.Elapsed.TotalMinutes < minutes && failures < MostFailures);

        Console.WriteLine($"{tally}\nSeeds {first} to {seed} in {spent.Elapsed.TotalSeconds:0} s: {failures} failed");
        return failures == 0 ? 0 : 1;
    }

    private static Dictionary<string, double>? Parse(string[] arguments)
    {
        Dictionary<string, double> options = [];
        foreach (string[] pair in arguments.Chunk(2))
        {
            double value = pair switch
            {
                ["--hours" or "--minutes", string text] when double.TryParse(text, out double amount) => amount,
                ["--first" or "--seed", string text] when int.TryParse(text, out int seed) => seed,
                _ => double.NaN,
            };
            if (!(value > 0) || !options.TryAdd(pair[0], value))
            {
                return null;
            }
        }

        return options.ContainsKey("--seed") && options.Count > 1 ? null : options;
    }
}
