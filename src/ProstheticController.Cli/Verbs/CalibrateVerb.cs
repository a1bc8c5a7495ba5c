using System.CommandLine;
using ProstheticController.Cli.Display;
using ProstheticController.Clinic.Calibrating;
using ProstheticController.Recordings;
using ProstheticController.Service;
using ProstheticController.Service.Port;

namespace ProstheticController.Cli.Verbs;

internal sealed class CalibrateVerb
{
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
    private readonly CueOptions _cues = new();
    private readonly BasisOptions _basis = new();
    private readonly Option<bool> _yes = new("--yes")
    {
        Description = "Have the running controller use the result without asking, unless it scores too low.",
    };

    public static Command Create()
    {
        var own = new CalibrateVerb();
        Command verb = new("calibrate", "Cue each motion in the terminal, and fit a profile.")
        {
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
        return own._basis.AddTo(own._cues.AddTo(verb));
    }

    private static bool Confirms()
    {
        Console.Error.Write(Console.IsInputRedirected ? "" : "Use it? [y/N] ");
        return !Console.IsInputRedirected && Console.ReadLine()?.Trim().ToLowerInvariant() is "y" or "yes";
    }

    private async Task RunAsync(ParseResult parsed, CancellationToken cancel)
    {
        Config config = _limb.Read(parsed);
        object order = _basis.Read(parsed, _cues.Read(parsed));
        if (order is DropOrder && (parsed.GetValue(_out) ?? parsed.GetValue(_recordings)) is not null)
        {
            throw new InputException(
                "--drop records nothing, and changes the running controller",
                "for a file, use 'prosthetic fit --from FILE --drop LIST --out FILE'"
            );
        }

        Array.ForEach(
            [.. new[] { parsed.GetValue(_out), parsed.GetValue(_recordings) }.OfType<string>()],
            UserFile.RequireWritable
        );
        if (parsed.GetValue(_out) is not null)
        {
            await AloneAsync(parsed, order, config, cancel);
        }
        else if (
            (parsed.GetValue(_limb.Source) ?? parsed.GetValue(_limb.Profile) ?? parsed.GetValue(_limb.Layout))
            is not null
        )
        {
            throw new InputException(
                "a running controller has its own source and profile",
                "add --out FILE to calibrate without one"
            );
        }
        else
        {
            using PortClient client = _port.Connect(parsed, config);
            await CarryOutAsync(parsed, order, client, cancel);
        }
    }

    private async Task AloneAsync(ParseResult parsed, object order, Config config, CancellationToken cancel)
    {
        if (_cues.Read(parsed).Kind == CalibrationKind.Guided)
        {
            throw new InputException("a guided calibration needs the running controller's limb", "leave out --out");
        }

        // With no profile named, there is none of the user's to build on.
        if (
            config.ProfilePath is null
            && order is CalibrationOrder { Basis: null, Redo: null, Kind: not CalibrationKind.Whole } first
        )
        {
            order = first with { Basis = CalibrationBasis.NewWearer };
        }

        bool isDone = false;
        await SensorAlone.RunAsync(
            config,
            null,
            async (_, client, ended) =>
            {
                await CarryOutAsync(parsed, order, client, ended);
                isDone = true;
            },
            cancel
        );
        cancel.ThrowIfCancellationRequested();
        if (!isDone)
        {
            throw new InputException("the signal ended before the calibration did", "give a longer one");
        }
    }

    private Task CarryOutAsync(ParseResult parsed, object order, PortClient client, CancellationToken cancel) =>
        order switch
        {
            DropOrder drop => DropAsync(drop, client),
            CheckInOrder checkIn => CheckInAsync(parsed, checkIn, client, cancel),
            _ => CalibrateAsync(parsed, (CalibrationOrder)order, client, cancel),
        };

    private static async Task DropAsync(DropOrder order, PortClient client)
    {
        Status status = await client.OrderAsync("api/profile/drop", order);
        Console.WriteLine(InputException.Printable($"{status.Profile} is now in use"));
    }

    /// <summary>Gives the wearer the limb back at Ctrl-C.</summary>
    private static CancellationTokenRegistration CancelsExercise(PortClient client, CancellationToken cancel) =>
        cancel.Register(() =>
            client.CancelExerciseAsync().ContinueWith(_ => { }, TaskScheduler.Default).Wait(CancellationToken.None)
        );

    private async Task CheckInAsync(ParseResult parsed, CheckInOrder order, PortClient client, CancellationToken cancel)
    {
        Status started = await client.OrderAsync("api/check-in", order);
        using CancellationTokenRegistration giveBack = CancelsExercise(client, cancel);
        ExerciseView result = await CueLines.FollowAsync(client, started, Phase.Fitting, cancel);
        string profile = $"api/profiles/{(await client.GetAsync<Status>("api/status")).ProfileId}";
        await SaveAsync(client, profile, parsed.GetValue(_out));
        await SaveAsync(client, $"{profile}/recordings", parsed.GetValue(_recordings));
        Array.ForEach(result.Messages[1..], Console.WriteLine);
        Console.WriteLine(parsed.GetValue(_out) is { } path ? $"{path}: written" : result.Messages[0]);
    }

    private async Task CalibrateAsync(
        ParseResult parsed,
        CalibrationOrder order,
        PortClient client,
        CancellationToken cancel
    )
    {
        Status started = await client.OrderAsync("api/calibration", order);
        using CancellationTokenRegistration giveBack = CancelsExercise(client, cancel);
        ExerciseView result = await CueLines.FollowAsync(client, started, Phase.Fitting, cancel);
        Array.ForEach(result.Messages, Terminal.Say);
        Array.ForEach([.. result.Review is null ? [] : CueLines.Review(result.Review)], Console.WriteLine);
        if (result.Phase != Phase.Review)
        {
            return;
        }

        await SaveAsync(client, "api/calibration/recordings", parsed.GetValue(_recordings));
        string? path = parsed.GetValue(_out);
        bool isUnreviewed = path is not null || parsed.GetValue(_yes);
        if (result.Review is not null && (isUnreviewed || Confirms()))
        {
            Status status = await AcceptAsync(parsed, client, isUnreviewed);
            await SaveAsync(client, $"api/profiles/{status.ProfileId}", path);
            Console.WriteLine(path is null ? status.Exercise?.Messages[0] : $"{path}: written");
        }
        else if (path is null)
        {
            Terminal.Say("nothing has changed; the page can still accept it, and --yes does so without asking");
        }
    }

    private async Task<Status> AcceptAsync(ParseResult parsed, PortClient client, bool isUnreviewed)
    {
        try
        {
            return await client.OrderAsync("api/calibration/accept", new AcceptOrder { Unreviewed = isUnreviewed });
        }
        catch (InputException refusal) when (refusal.InnerException is null)
        {
            string remedy = parsed.GetValue(_out) is { } path
                ? $"{path} was not written, so check the electrodes and calibrate again, or fit the trials that --recordings saves"
                : "nothing has changed, so check the electrodes and calibrate again, or review it on the page";
            throw new InputException(
                refusal.Cause,
                refusal.Remedy is { } first ? $"{first}; {remedy}" : remedy,
                refusal
            );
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
