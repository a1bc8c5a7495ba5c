using System.CommandLine;
using ProstheticController.Cli.Display;
using ProstheticController.Clinic.Profiling;
using ProstheticController.Control.Loop;
using ProstheticController.Decoding.Profiles;
using ProstheticController.Recordings;
using ProstheticController.Service;
using ProstheticController.Service.Timings;
using ProstheticController.Signals;

namespace ProstheticController.Cli.Verbs;

internal static class LatencyVerb
{
    private const double UsualSeconds = 10;

    public static Command Create()
    {
        var limb = new LimbOptions();
        Option<double?> seconds = Usage.Number(
            "--seconds",
            "N",
            0.1,
            86_400.0,
            $"How long to time the stages. Default: {UsualSeconds}."
        );
        Option<double?> step = Usage.Number(
            "--step-ms",
            "N",
            FrontEndSettings.MinStepMs,
            FrontEndSettings.MaxStepMs,
            "Try another step than the profile's."
        );
        Option<int?> onsets = Usage.Number(
            "--onsets",
            "N",
            0,
            1000,
            "How many contractions to time from outside, a second each. Default: as many as --seconds, up to 10."
        );
        Option<double?> radio = Usage.Number(
            "--radio-ms",
            "N",
            7.5,
            60.0,
            "The connection interval of an emulated armband, which doctor measures on the real one. Default: 30."
        );
        Option<string> trace = Usage.Text(
            "--trace",
            "FILE.json",
            "Also write each decision's stages and waits, for Perfetto."
        );
        Option<bool> json = new("--json") { Description = "Print JSON instead of tables." };

        Command verb = new(
            "latency",
            "Run the sensor's and limb's drivers against emulators, and print where the time goes. No limb moves."
        )
        {
            limb.Profile,
            limb.Source,
            limb.File,
            seconds,
            step,
            onsets,
            trace,
            json,
            limb.Output,
            radio,
        };
        verb.SetAction(
            async (parsed, cancel) =>
            {
                (Config config, string? tracePath, double duration) = (
                    limb.Read(parsed),
                    TracePath(parsed.GetValue(trace)),
                    parsed.GetValue(seconds) ?? UsualSeconds
                );
                TimedChain chain = WithRadio(TimedChain.Of(config), parsed.GetValue(radio));
                Profile profile = config.LoadProfile();
                profile = profile with
                {
                    FrontEnd = profile.FrontEnd with { StepMs = parsed.GetValue(step) ?? profile.FrontEnd.StepMs },
                };
                RealTime realTime = config.RealTime ? RealTime.Claim() : RealTime.None;
                if (realTime.Warning is { } warning)
                {
                    Terminal.Say(warning);
                }

                TimedRun run = await TimedRun.RunAsync(
                    config,
                    chain,
                    profile,
                    TimeSpan.FromSeconds(duration),
                    realTime,
                    tracePath is not null,
                    cancel
                );
                cancel.ThrowIfCancellationRequested();
                int count = parsed.GetValue(onsets) ?? (int)Math.Ceiling(Math.Min(duration, UsualSeconds));
                OnsetStudy study = await OnsetStudy.RunAsync(
                    chain.Plan,
                    profile,
                    config.TuningFor,
                    count,
                    realTime,
                    cancel
                );
                if (tracePath is not null)
                {
                    UserFile.Save(tracePath, stream =>
                        PerfettoTrace.Write(run.Timings, run.Waits.Concat(study.Waits), run.Origin, stream)
                    );
                }

                var budget = new LatencyBudget(profile, chain, run, study);
                Console.WriteLine(parsed.GetValue(json) ? budget.ToJson().ToJsonString() : budget.ToText());
            }
        );
        return verb;
    }

    /// <exception cref="InputException">An interval is given, and the sensor has no radio.</exception>
    private static TimedChain WithRadio(TimedChain chain, double? intervalMs) =>
        intervalMs is not { } ms ? chain
        : chain.Plan.HasRadio ? chain with { Plan = chain.Plan with { RadioInterval = TimeSpan.FromMilliseconds(ms) } }
        : throw new InputException($"the source {chain.Sensor.Kind} has no emulated radio", "leave out --radio-ms");

    /// <exception cref="InputException">It would overwrite another kind of file, or cannot be written.</exception>
    private static string? TracePath(string? path)
    {
        if (path is not null)
        {
            UserFile.RequireWritable(
                Path.GetExtension(path).Equals(".json", StringComparison.OrdinalIgnoreCase)
                    ? path
                    : throw new InputException($"{path}: is no name for a trace", "end it with .json")
            );
        }

        return path;
    }
}
