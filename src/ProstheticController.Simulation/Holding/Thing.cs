using System.Globalization;

namespace ProstheticController.Simulation.Holding;

/// <summary>Something for a simulated hand to hold. Its forces are those of the one digit that presses hardest.</summary>
/// <param name="Size">The share of the hand's opening that it takes.</param>
/// <param name="Stiffness">In newtons for each range that a digit presses into it.</param>
/// <param name="SlipN">With less, it slips.</param>
/// <param name="BreakN">With more, it breaks.</param>
internal sealed record Thing(double Size, double Stiffness, double SlipN, double BreakN)
{
    /// <summary>Made up, and not measured.</summary>
    private static readonly Dictionary<string, Thing> Named = new()
    {
        ["ball"] = new(0.35, 10, 0.3, 100),
        ["egg"] = new(0.4, 80, 1, 5),
        ["cup"] = new(0.6, 20, 1.5, 4),
        ["bottle"] = new(0.6, 150, 6, 100),
    };

    /// <summary>A name, or its four numbers with commas between them.</summary>
    /// <param name="error">Is given the remedy.</param>
    public static Thing Parse(string text, Func<string, InputException> error)
    {
        static double Number(string part) =>
            double.TryParse(part, NumberStyles.Float, CultureInfo.InvariantCulture, out double number)
                ? number
                : double.NaN;
        return Named.GetValueOrDefault(text)
            ?? (
                text.Split(',').Select(Number).ToArray()
                    is [
                        >= 0.05
                        and <= 0.9
                        and var size,
                        >= 1
                        and <= 1000
                        and var stiffness,
                        >= 0
                        and var slip,
                        <= 1000
                        and var breaks,
                    ]
                && slip < breaks
                    ? new(size, stiffness, slip, breaks)
                    : throw error(
                        $"give {string.Join(", ", Named.Keys)} or four numbers for the object, as in 0.4,80,1,5: its size from 0.05 to 0.9, its stiffness from 1 to 1000, "
                            + "the newtons below which it slips, and the greater number above which it breaks"
                    )
            );
    }

    /// <summary>From a paper cup to an egg, large and small.</summary>
    public static Thing Fragile(Random random) =>
        new(
            Size: double.Lerp(0.25, 0.7, random.NextDouble()),
            Stiffness: 15 * Math.Pow(80.0 / 15, random.NextDouble()),
            SlipN: double.Lerp(0.8, 1.5, random.NextDouble()),
            BreakN: double.Lerp(3.5, 6, random.NextDouble())
        );
}
