using System.CommandLine;
using ProstheticController.Cli.Display;
using ProstheticController.Clinic.Calibrating;
using ProstheticController.Service;
using ProstheticController.Service.Port;

namespace ProstheticController.Cli.Verbs;

internal static class RecordVerb
{
    private static readonly TimeSpan PollPeriod = TimeSpan.FromMilliseconds(200);

    public static Command Create()
    {
        var limb = new LimbOptions();
        var cues = new CueOptions();
        Argument<string?> target = new("OUT") { Description = "The same as --out.", Arity = ArgumentArity.ZeroOrOne };
        Option<string> output = Usage.Text("--out", "FILE.bdf", "A new file.");
        Option<double?> seconds = Usage.Seconds("Stop after this long. Default: at Ctrl-C, or after the last cue.");

        Command verb = new("record", "Record a sensor as BDF+, with cues if motions are named. No limb moves.")
        {
            target,
            output,
            limb.Source,
            limb.Layout,
            limb.Profile,
            limb.File,
            seconds,
        };
        verb.SetAction(
            async (parsed, cancel) =>
            {
                string path = parsed.GetValue(output)
                    ?? parsed.GetValue(target)
                    ?? throw new InputException("record does not know where to write", "add --out FILE.bdf");
                CalibrationOrder order = cues.Read(parsed);
                if (order.Kind == CalibrationKind.Guided)
                {
                    throw new InputException(
                        "record moves no limb, so none can lead",
                        "use 'run --record' and 'calibrate --kind guided'"
                    );
                }

                TimeSpan? duration = parsed.GetValue(seconds) is { } limit ? TimeSpan.FromSeconds(limit) : null;
                await SensorAlone.RunAsync(
                    limb.Read(parsed) with
                    {
                        RecordingPath = path,
                    },
                    duration,
                    (service, client, ended) => FollowAsync(service, client, order, ended),
                    cancel
                );
                Console.WriteLine(InputException.Printable($"{path}: written"));
            }
        );
        return cues.AddTo(verb);
    }

    private static async Task FollowAsync(
        RunningService service,
        PortClient client,
        CalibrationOrder order,
        CancellationToken ended
    )
    {
        Terminal.Say($"recording {service.Loop.Sensor.Description}, {service.Loop.Profile.Layout}; Ctrl-C ends it");
        Task cueing =
            order == new CalibrationOrder()
                ? Task.Delay(Timeout.Infinite, ended)
                : CueLines.FollowAsync(client, await client.OrderAsync("api/calibration", order), Phase.Running, ended);
        while (!cueing.IsCompleted && service.RecordingProblem() is null)
        {
            await Task.WhenAny(cueing, Task.Delay(PollPeriod, ended));
        }

        if (cueing.Exception?.InnerException is InputException)
        {
            Terminal.Say("the recording ended before its last cue");
            return;
        }

        await (cueing.IsCompleted ? cueing : Task.CompletedTask);
    }
}
