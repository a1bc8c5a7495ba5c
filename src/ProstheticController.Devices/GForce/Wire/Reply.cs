namespace ProstheticController.Devices.GForce.Wire;

internal enum ReplyStatus : byte
{
    Success,
    Unsupported,
    BadParameter,
    Failed,
    TimedOut,
}

/// <summary>A notification from the command characteristic. Only its opcode ties it to a request.</summary>
internal sealed record Reply(ReplyStatus Status, byte Opcode, byte[] Payload)
{
    public bool IsSuccess => Status == ReplyStatus.Success;

    public string? Text => IsSuccess ? System.Text.Encoding.ASCII.GetString(Payload).TrimEnd('\0') : null;

    /// <summary>The answer to <see cref="Requests.GetBattery"/>, if it makes sense.</summary>
    public int? BatteryPercent => IsSuccess && Payload is [<= 100 and var percent] ? percent : null;

    /// <summary>The answer to <see cref="Requests.GetFormat"/>, if it makes sense.</summary>
    public EmgFormat? Format =>
        IsSuccess && Payload is [var low, var high, _, _, _, var bits] ? new EmgFormat(low | (high << 8), bits) : null;

    public static Reply? Parse(byte[] bytes) =>
        bytes is [var status, var opcode, .. var payload] ? new Reply((ReplyStatus)status, opcode, payload) : null;
}
