using System.CommandLine;
using System.Text.Json;
using ProstheticController.Cli.Display;
using ProstheticController.Clinic.Evaluating;
using ProstheticController.Service;
using ProstheticController.Service.Usage;

namespace ProstheticController.Cli.Verbs;

internal static class UsageVerb
{
    public static Command Create()
    {
        Option<bool> json = new("--json") { Description = "Print it as the port gives it." };
        Option<int?> days = Usage.Number(
            "--days",
            "N",
            1,
            1000,
            "Only the latest days of use. Default: 14, or all with --json."
        );
        Command verb = PortOptions.OnState("usage", "Show what the limb did on each day.", async (parsed, state) =>
        {
            int count = parsed.GetValue(days) ?? (parsed.GetValue(json) ? int.MaxValue : 14);
            UsageDay[] latest = [.. (await state.ReadUsageAsync()).Days.TakeLast(count)];
            Console.WriteLine(
                parsed.GetValue(json)
                    ? JsonSerializer.Serialize(new UsageDays(latest), ServiceJson.Of<UsageDays>())
                    : Text(latest)
            );
        });
        verb.Add(json);
        verb.Add(days);
        return verb;
    }

    private static string Text(UsageDay[] days)
    {
        if (days is [])
        {
            return "no usage has been logged yet";
        }

        string[] heading =
        [
            "day",
            "on h",
            "active h",
            "movements",
            "holds",
            "stops",
            "electrode faults",
            "lost %",
            "calibrations",
            "check-ins",
        ];
        (string Title, Func<UsageDay, Dictionary<string, int>> Counts)[] totals =
        [
            ("Movements by joint", day => day.Movements),
            ("Closings by grip", day => day.Grips),
            ("Holds by cause", day => day.Holds),
            ("Faults by electrode", day => day.ElectrodeFaults),
        ];
        return Reports.Text(
            days.Any(day => day.Simulated) ? "Usage; on days with a *, the wearer was simulated" : "Usage",
            [
                new("By day", [heading, .. days.Select(Row)]),
                .. totals
                    .Select(each => new TextTable(each.Title, Sum(days.SelectMany(each.Counts))))
                    .Where(table => table.Rows.Count > 0),
            ]
        );
    }

    private static string[] Row(UsageDay day) =>
        [
            $"{day.Date:yyyy-MM-dd}{(day.Simulated ? "*" : "")}",
            $"{day.PoweredS / 3600:0.00}",
            $"{day.ActiveS / 3600:0.00}",
            $"{day.Movements.Values.Sum(count => (long)count)}",
            $"{day.Holds.Values.Sum(count => (long)count)}",
            $"{day.Stops}",
            $"{day.ElectrodeFaults.Values.Sum(count => (long)count)}",
            $"{100.0 * day.LostSamples / Math.Max(1, Math.Max(day.Samples, day.LostSamples)):0.0}",
            $"{day.Calibrations}",
            $"{day.CheckIns}",
        ];

    private static string[][] Sum(IEnumerable<KeyValuePair<string, int>> counts) =>
        [
            .. from count in counts
            group (long)count.Value by count.Key into alike
            orderby alike.Sum() descending
            select new[] { InputException.Printable(alike.Key.Replace('_', ' ')), $"{alike.Sum()}" },
        ];
}
