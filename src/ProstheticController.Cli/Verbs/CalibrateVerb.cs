using System.CommandLine;
using ProstheticController.Cli.Display;
using ProstheticController.Clinic.Calibrating;
using ProstheticController.Recordings;
using ProstheticController.Service;
using ProstheticController.Service.Port;

namespace ProstheticController.Cli.Verbs;

internal sealed class CalibrateVerb
{
    private static readonly TimeSpan PollPeriod = TimeSpan.FromMilliseconds(80);

    private readonly LimbOptions _limb = new();
    private readonly PortOptions _port = new();
    private readonly Option<string> _out = Usage.Text(
        "--out",
        "FILE",
        "Open the sensor itself, and write the profile here. Default: calibrate the running controller."
    );
    private readonly Option<string> _recordings = Usage.Text(
        "--recordings",
        "FILE.zip",
        "Also save the trials, to train a network on."
    );
    private readonly Option<CalibrationKind?> _kind = new("--kind")
    {
        HelpName = "motions|ramps|whole|guided",
        Description = "Default: as suits the profile.",
    };
    private readonly Option<string> _motions = Usage.Text(
        "--motions",
        "LIST",
        "With commas between. Default: the profile's."
    );
    private readonly Option<int?> _repetitions = Usage.Number(
        "--repetitions",
        "N",
        2,
        20,
        "Of each motion. Default: 3; for ramps and guided, 2."
    );
    private readonly Option<double?> _hold = Usage.Number(
        "--hold-s",
        "N",
        1.5,
        10,
        "How long each motion is held. Default: 3."
    );
    private readonly Option<bool> _yes = new("--yes")
    {
        Description = "Have the running controller use the result without asking.",
    };

    public static Command Create()
    {
        var own = new CalibrateVerb();
        Command verb = new("calibrate", "Cue each motion in the terminal, and fit a profile.")
        {
            own._kind,
            own._motions,
            own._repetitions,
            own._hold,
            own._yes,
            own._recordings,
            own._port.State,
            own._port.Listen,
            own._out,
            own._limb.File,
            own._limb.Source,
            own._limb.Profile,
            own._limb.Layout,
        };
        verb.SetAction(own.RunAsync);
        return verb;
    }

    private static bool Confirms()
    {
        Console.Error.Write(Console.IsInputRedirected ? "" : "Use it? [y/N] ");
        return !Console.IsInputRedirected && Console.ReadLine()?.Trim().ToLowerInvariant() is "y" or "yes";
    }

    private static async Task<ExerciseView> FollowAsync(PortClient client, Status status, CancellationToken cancel)
    {
        var cues = new CueLines();
        try
        {
            for (
                ;
                status.Exercise is { Phase: Phase.Running or Phase.Fitting } exercise;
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
                $"the calibration ended early: {status.Exercise?.Messages[0] ?? "it was cancelled"}"
            );
    }

    private async Task RunAsync(ParseResult parsed, CancellationToken cancel)
    {
        Config config = _limb.Read(parsed);
        Array.ForEach(
            [.. new[] { parsed.GetValue(_out), parsed.GetValue(_recordings) }.OfType<string>()],
            UserFile.RequireWritable
        );
        if (parsed.GetValue(_out) is not null)
        {
            await AloneAsync(parsed, config, cancel);
        }
        else if (
            (parsed.GetValue(_limb.Source) ?? parsed.GetValue(_limb.Profile) ?? parsed.GetValue(_limb.Layout))
            is not null
        )
        {
            throw new InputException(
                "a running controller has its own source and profile; add --out FILE to calibrate without one"
            );
        }
        else
        {
            using PortClient client = _port.Connect(parsed, config);
            await CalibrateAsync(parsed, client, cancel);
        }
    }

    /// <summary>Starts a controller for the occasion, which drives no limb and keeps nothing.</summary>
    private async Task AloneAsync(ParseResult parsed, Config config, CancellationToken cancel)
    {
        if (parsed.GetValue(_kind) == CalibrationKind.Guided)
        {
            throw new InputException("a guided calibration needs the running controller's limb; leave out --out");
        }

        DirectoryInfo state = Directory.CreateTempSubdirectory("prosthetic-calibrate-");
        using var done = new CancellationTokenSource();
        using CancellationTokenRegistration interrupted = cancel.Register(done.Cancel);
        try
        {
            await ControllerService.RunAsync(
                config.SensorOnly(state.FullName),
                null,
                service => Task.Run(() => Calibrate(service), CancellationToken.None),
                done.Token
            );
        }
        finally
        {
            state.Delete(recursive: true);
        }

        async Task Calibrate(RunningService service)
        {
            try
            {
                using var client = new PortClient(service.StatePath);
                while (service.Loop.SensorStatus.Connections == 0)
                {
                    await Task.Delay(PollPeriod, done.Token);
                }

                await CalibrateAsync(parsed, client, cancel);
            }
            finally
            {
                await done.CancelAsync();
            }
        }
    }

    private async Task CalibrateAsync(ParseResult parsed, PortClient client, CancellationToken cancel)
    {
        var order = new CalibrationOrder(
            parsed.GetValue(_kind),
            parsed.GetValue(_motions)?.Split(','),
            parsed.GetValue(_repetitions),
            parsed.GetValue(_hold)
        );
        Status started = await client.OrderAsync("api/calibration", order);
        using CancellationTokenRegistration giveBack = cancel.Register(() =>
            client.CancelExerciseAsync().ContinueWith(_ => { }, TaskScheduler.Default).Wait(CancellationToken.None)
        );
        ExerciseView result = await FollowAsync(client, started, cancel);
        Array.ForEach(result.Messages, Terminal.Say);
        Array.ForEach([.. result.Review is null ? [] : CueLines.Review(result.Review)], Console.WriteLine);
        if (result.Phase != Phase.Review)
        {
            return;
        }

        await SaveAsync(client, "api/calibration/recordings", parsed.GetValue(_recordings));
        if (result.Review is not null && (parsed.GetValue(_out) is not null || parsed.GetValue(_yes) || Confirms()))
        {
            Status status = await client.OrderAsync("api/calibration/accept", new AcceptOrder());
            await SaveAsync(client, $"api/profiles/{status.ProfileId}", parsed.GetValue(_out));
            Console.WriteLine(parsed.GetValue(_out) is { } path ? $"{path}: written" : status.Exercise?.Messages[0]);
        }
        else if (parsed.GetValue(_out) is null)
        {
            Terminal.Say("nothing has changed; the page can still accept it, and --yes does so without asking");
        }
    }

    private static async Task SaveAsync(PortClient client, string route, string? path)
    {
        if (path is not null)
        {
            byte[] content = await client.DownloadAsync(route);
            UserFile.Save(path, stream => stream.Write(content), ownerOnly: true);
        }
    }
}
