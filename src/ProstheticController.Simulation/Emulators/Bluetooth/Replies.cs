using Tmds.DBus.Protocol;

namespace ProstheticController.Simulation.Emulators.Bluetooth;

/// <summary>How BlueZ answers a call.</summary>
internal static class Replies
{
    public static void Conclude(this MethodContext context, string? failure = null)
    {
        if (failure is not null)
        {
            context.ReplyError("org.bluez.Error.Failed", failure);
            return;
        }

        using MessageWriter writer = context.CreateReplyWriter(null);
        context.Reply(writer.CreateMessage());
    }

    public static void Answer(this MethodContext context, byte[] value)
    {
        using MessageWriter writer = context.CreateReplyWriter("ay");
        writer.WriteArray(value);
        context.Reply(writer.CreateMessage());
    }
}
