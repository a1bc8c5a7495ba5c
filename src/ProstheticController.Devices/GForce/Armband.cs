using System.Threading.Channels;
using ProstheticController.Devices.Bluetooth;
using ProstheticController.Devices.GForce.Wire;

namespace ProstheticController.Devices.GForce;

/// <summary>The conversation with a connected armband, one request at a time.</summary>
internal sealed class Armband(IGattLink link, GForceSetup setup, TimeSpan replyTimeout) : IAsyncDisposable
{
    private static readonly Guid CommandCharacteristic = new("f000ffe1-0451-4000-b000-000000000000");
    private static readonly Guid DataCharacteristic = new("f000ffe2-0451-4000-b000-000000000000");

    private ChannelReader<GattValue>? _replies;

    /// <summary>Starts the stream, in the order that the vendor's clients use.</summary>
    /// <exception cref="InputException">The armband refuses what was asked of it.</exception>
    public async Task<(EmgFormat Format, ChannelReader<GattValue> Data)> StartAsync(CancellationToken cancel)
    {
        // Its owner may have renamed it, so it is asked too.
        if (
            (
                GForceModels.Objection(link.Name)
                ?? GForceModels.Objection((await AskAsync(Requests.GetModel, cancel))?.Text)
            ) is
            { } why
        )
        {
            throw new InputException($"{setup.Name}: {why.Cause}", why.Remedy);
        }

        // A controller that was killed in a buzz may have left the motor running.
        if (setup.Buzzes)
        {
            await AskAsync(Requests.Motor(isOn: false), cancel);
        }

        EmgFormat format = await AgreeOnFormatAsync(cancel);

        // Any answer will do, or none: each packet says whether it is counted.
        await AskAsync(Requests.CountPackets, cancel);

        Reply started = await DemandAsync(Requests.Start(setup.Acceleration), cancel);
        if (!started.IsSuccess)
        {
            throw setup.Acceleration
                ? Refusal(started.Status, "to send EMG with acceleration", "leave out acceleration=on")
                : Refusal(started.Status, "to send raw EMG", "use a model that offers it, such as the gForcePro+");
        }

        return (format, await link.SubscribeAsync([DataCharacteristic], cancel));
    }

    /// <summary>In percent. Null if it does not say, which is no reason to stop.</summary>
    public async Task<int?> ReadBatteryAsync(CancellationToken cancel)
    {
        try
        {
            return (await AskAsync(Requests.GetBattery, cancel))?.BatteryPercent;
        }
        catch (IOException)
        {
            return null;
        }
    }

    /// <summary>Nobody waits for the reply, which another request passes over. Returns whether it was sent.</summary>
    public async Task<bool> TrySetMotorAsync(bool isOn)
    {
        Task writing = link.WriteAsync(CommandCharacteristic, Requests.Motor(isOn), CancellationToken.None);
        await writing.ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        return writing.IsCompletedSuccessfully;
    }

    /// <summary>Leaves it idle, if it can still be reached: it never powers itself down.</summary>
    public async ValueTask DisposeAsync()
    {
        if (_replies is not null)
        {
            await link.WriteAsync(CommandCharacteristic, Requests.Stop, CancellationToken.None)
                .ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        }
    }

    private async Task<EmgFormat> AgreeOnFormatAsync(CancellationToken cancel)
    {
        ReplyStatus status = default;
        foreach (EmgFormat format in setup.Formats)
        {
            status = await SetFormatAsync(format, cancel);
            if (status == ReplyStatus.Success)
            {
                return format;
            }
        }

        EmgFormat last = setup.Formats[^1];
        throw Refusal(
            status,
            $"to send {last}",
            last.Bits == 12 ? "give bits=8" : "use a profile fitted at a rate that it has"
        );
    }

    /// <summary>Samples in another format than the one agreed would decode as nonsense, so it is read back.</summary>
    private async Task<ReplyStatus> SetFormatAsync(EmgFormat format, CancellationToken cancel)
    {
        Reply reply = await DemandAsync(Requests.SetFormat(format), cancel);
        return reply.IsSuccess && (await AskAsync(Requests.GetFormat, cancel))?.Format is { } actual && actual != format
            ? ReplyStatus.Unsupported
            : reply.Status;
    }

    private async Task<Reply> DemandAsync(byte[] request, CancellationToken cancel) =>
        await AskAsync(request, cancel)
        ?? throw new IOException($"{setup.Name}: does not answer; switch it off and on");

    /// <summary>Returns null if no reply comes in time.</summary>
    private async Task<Reply?> AskAsync(byte[] request, CancellationToken cancel)
    {
        _replies ??= await link.SubscribeAsync([CommandCharacteristic], cancel);
        while (_replies.TryRead(out _))
        {
            // A reply that came too late must not be taken for the next one.
        }

        await link.WriteAsync(CommandCharacteristic, request, cancel);
        using var patience = CancellationTokenSource.CreateLinkedTokenSource(cancel);
        patience.CancelAfter(replyTimeout);
        var fragments = new Fragments();
        try
        {
            return await _replies
                .ReadAllAsync(patience.Token)
                .Select(notification => fragments.Join(notification.Bytes) is { } bytes ? Reply.Parse(bytes) : null)
                .FirstOrDefaultAsync(reply => reply?.Opcode == request[0], patience.Token);
        }
        catch (OperationCanceledException) when (!cancel.IsCancellationRequested)
        {
            return null;
        }
    }

    /// <summary>An armband that merely failed is worth asking again.</summary>
    private Exception Refusal(ReplyStatus status, string what, string remedy) =>
        status is ReplyStatus.Unsupported or ReplyStatus.BadParameter
            ? new InputException($"{setup.Name}: refuses {what}", remedy)
            : new IOException($"{setup.Name}: failed with status {status:D} when asked {what}; switch it off and on");
}
