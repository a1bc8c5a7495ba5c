namespace ProstheticController.Service.State;

internal static class Periodic
{
    /// <summary>Does the work after each period, and once more when it is cancelled.</summary>
    public static async Task RunAsync(Action work, TimeSpan period, TimeProvider time, CancellationToken cancel)
    {
        for (bool isLast = false; !isLast; )
        {
            await Task.Delay(period, time, cancel)
                .ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing | ConfigureAwaitOptions.ForceYielding);
            isLast = cancel.IsCancellationRequested;
            work();
        }
    }
}
