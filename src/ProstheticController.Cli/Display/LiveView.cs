using ProstheticController.Control.Movement;
using ProstheticController.Safety;
using ProstheticController.Service;
using Spectre.Console;
using Spectre.Console.Rendering;

namespace ProstheticController.Cli.Display;

/// <summary>A run as a panel that is redrawn in place.</summary>
internal static class LiveView
{
    private const int HalfBar = 9;
    private static readonly TimeSpan FramePeriod = TimeSpan.FromMilliseconds(75);

    public static bool IsPossible => !Console.IsOutputRedirected && AnsiConsole.Profile.Capabilities.Ansi;

    public static Task ShowAsync(RunStatus status) =>
        AnsiConsole
            .Live(Draw(status))
            .StartAsync(async view =>
            {
                TimeSpan frameDue = TimeSpan.Zero;
                await status.FollowAsync(() =>
                {
                    if (status.Latest.At >= frameDue)
                    {
                        frameDue = status.Latest.At + FramePeriod;
                        view.UpdateTarget(Draw(status));
                    }
                });
                view.UpdateTarget(Draw(status));
            });

    /// <summary>Labels and paths go in as <see cref="Text"/>, never as markup.</summary>
    private static Panel Draw(RunStatus status)
    {
        Command command = status.Latest.Command;
        FitView? fit = status.Fit;
        Grid facts = new Grid().AddColumn(new GridColumn().NoWrap()).AddColumn();
        void Fact(string name, string? value, Style? style = null)
        {
            if (!string.IsNullOrEmpty(value))
            {
                facts.AddRow(new Text(name, Color.Grey), new Text(value, style));
            }
        }

        Fact(
            "State",
            status.State,
            new Style(
                command.IsDriving && fit?.Restraint() is null ? Color.Green : Color.Yellow,
                decoration: Decoration.Bold
            )
        );
        Fact("Ways out", status.WaysOut, Color.Yellow);
        Fact("Fit", fit?.Advice is null ? null : fit.InWords(), Color.Yellow);
        Fact("Learner", status.LearnerProblem, Color.Yellow);
        Fact("Decoder", status.Fallback, Color.Yellow);
        Fact("Health", status.Electrodes, status.Decision.Faults.Failed.IsEmpty ? Style.Plain : Color.Yellow);
        Fact("Limb", status.Notice, Color.Yellow);
        Fact("Sensor", $"{status.Link}; {status.Signal}");
        Fact("Cue", status.Cue);
        Fact("Decoded", status.Verdict);
        Fact("Motion", status.Motion, new Style(decoration: Decoration.Bold));
        Fact("Event", status.Event);
        Fact("Switch", status.Switch);
        Fact("Grip", status.Grip);
        Fact("Learning", status.Learning?.InWords());
        Fact("Timing", status.Timing);

        Table joints = new Table().Border(TableBorder.Simple).AddColumns("Joint", "Intent", "Ranges/s", "Position");
        foreach (int joint in status.Joints.Numbers)
        {
            joints.AddRow(
                new Text(Limb.Names[joint]),
                new Text(Swing(status.Decision.LimbIntent[joint]), Color.Aqua),
                new Text($"{command.LimbVelocities[joint], 6:+0.00;-0.00;0.00}"),
                new Text($"{Slider(command.LimbPositions[joint])} {command.LimbPositions[joint]:0.00}")
            );
        }

        IRenderable[] heading =
        [
            new Text(InputException.Printable(status.Setup)),
            .. status.Caveat is { } caveat ? [new Text(caveat, Color.Yellow)] : Array.Empty<Text>(),
        ];
        return new Panel(new Rows([.. heading, new Text(" "), facts, joints]))
            .Header(" ProstheticController · Ctrl-C stops ")
            .RoundedBorder()
            .Expand();
    }

    /// <summary>A bar that grows from its middle, for −1 to 1.</summary>
    private static string Swing(float value)
    {
        string bar = new('█', (int)Math.Round(HalfBar * Math.Abs(value)));
        return $"{(value < 0 ? bar : "").PadLeft(HalfBar, '·')}│{(value > 0 ? bar : "").PadRight(HalfBar, '·')}";
    }

    private static string Slider(float position) =>
        new string('─', 2 * HalfBar).Insert((int)Math.Round(2 * HalfBar * position), "●");
}
