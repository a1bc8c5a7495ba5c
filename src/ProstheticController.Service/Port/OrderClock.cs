using ProstheticController.Service.State;

namespace ProstheticController.Service.Port;

/// <summary>
/// The clock by which a client dates its orders, so that one which a stalled link delivers late moves nothing. The
/// status gives it, since a phone's own clock and the board's need not agree.
/// </summary>
internal static class OrderClock
{
    public const string Header = "X-Sent-Ms";

    /// <summary>Enough for a new TLS connection over a link with 200 ms of delay each way.</summary>
    public static TimeSpan UsualLife { get; } = TimeSpan.FromSeconds(2);

    /// <summary>Names this run of the controller.</summary>
    public static string Run { get; } = Roster.NewId();

    /// <summary>Milliseconds on the controller's clock, which is never set.</summary>
    public static long NowMs => Environment.TickCount64;

    /// <exception cref="Refusal">It is too old, or is dated by the clock of before a reboot.</exception>
    public static void RequireFresh(long sentMs, TimeSpan life)
    {
        if (Math.Abs((double)NowMs - sentMs) > life.TotalMilliseconds)
        {
            throw Late();
        }
    }

    // Not 408, which a browser would answer by sending it again.
    public static Refusal Late() =>
        Refusal.Conflict("that took too long to reach the controller, so it was not done; try again");
}
