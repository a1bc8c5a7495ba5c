using System.CommandLine;
using ProstheticController.Recordings;
using ProstheticController.Signals;
using ProstheticController.Signals.Kinds;
using ProstheticController.Simulation;

namespace ProstheticController.Cli.Verbs;

internal static class SimulateVerb
{
    public static Command Create()
    {
        SensorLayout usual = SimulatedWearer.DefaultLayout;
        Option<string> output = Usage.Text("--out", "FOLDER", "A new or empty folder.", required: true);
        Option<int?> repetitions = Usage.Number("--repetitions", "N", 1, 50, "Of each motion. Default: 4.");
        Option<int?> channels = Usage.Number(
            "--channels",
            "N",
            1,
            SensorLayout.MaxChannels,
            $"Default: {usual.Channels}."
        );
        Option<double?> rate = Usage.Number(
            "--rate",
            "HZ",
            SensorLayout.MinEnvelopeRateHz,
            SensorLayout.MaxRateHz,
            $"Default: {usual.RateHz}."
        );
        Option<int?> person = Usage.Number(
            "--person",
            "N",
            0,
            int.MaxValue,
            "Seeds the anatomy. Default: 0, who is also the wearer of --source sim."
        );
        Option<int?> seed = Usage.Number("--seed", "N", 0, int.MaxValue, "Seeds the signal. Default: 0.");

        Option<double?> turn = Usage.Number(
            "--turn",
            "DEGREES",
            -360.0,
            360,
            "How far the band has turned. Default: 0."
        );

        Option<bool> mirrored = new("--mirrored")
        {
            Description = "The band is on upside down, so its electrodes run round the arm the other way.",
        };

        Option<bool> whole = new("--whole-motions")
        {
            Description = "Sequences of motions, with acceleration, for the composite decoders.",
        };

        Option<bool> idle = new("--idle")
        {
            Description = "Also record ordinary activity, in which the limb must stay still.",
        };
        var signal = new SignalOption($"raw, unless the rate is under {SensorLayout.MinRateHz} Hz");
        Command verb = new("simulate", "Write a simulated wearer's calibration, as a trial list for fit.")
        {
            output,
            repetitions,
            channels,
            rate,
            signal.Option,
            person,
            seed,
            turn,
            mirrored,
            whole,
            idle,
        };
        verb.SetAction(parsed =>
        {
            var layout = new SensorLayout(
                parsed.GetValue(channels) ?? usual.Channels,
                parsed.GetValue(rate) ?? usual.RateHz
            );
            SignalKind kind = signal.Read(parsed) ?? SignalKind.At(layout.RateHz);
            kind.RequireRate(layout.RateHz);
            var wearer = new SimulatedWearer(
                layout,
                kind,
                parsed.GetValue(person) ?? 0,
                parsed.GetValue(seed) ?? 0,
                parsed.GetValue(turn) ?? 0
            )
            {
                IsMirrored = parsed.GetValue(mirrored),
            };
            int rounds = parsed.GetValue(repetitions) ?? 4;
            string[] more = parsed.GetValue(idle) ? [Motions.Idle] : [];
            TrialList trials = parsed.GetValue(whole)
                ? wearer.CalibrateWhole([.. Routine.WholeLabels, .. more], rounds)
                : wearer.Calibrate([.. Routine.DemoLabels, .. more], rounds);
            string path = TrialListWriter.Write(trials, parsed.GetRequiredValue(output));
            Console.WriteLine($"{path}: {trials.Trials.Count} simulated trials, {layout}");
        });
        return verb;
    }
}
