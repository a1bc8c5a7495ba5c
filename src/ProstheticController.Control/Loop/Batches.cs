using System.Threading.Channels;

namespace ProstheticController.Control.Loop;

/// <summary>
/// Reads a steady stream a batch at a time, on a thread of its own. Waking a thread costs far more than handling a
/// snapshot does, and a watcher that awaited each one would wake two of the pool's.
/// </summary>
internal static class Batches
{
    /// <summary>Ends when the stream has, and everything has been taken.</summary>
    /// <param name="pause">Asked after each batch. Zero has the next item taken as soon as it comes.</param>
    public static Task ReadInBatchesAsync<T>(this ChannelReader<T> items, Action<T> take, Func<TimeSpan> pause) =>
        Task.Factory.StartNew(
            () =>
            {
                while (items.WaitToReadAsync().AsTask().GetAwaiter().GetResult())
                {
                    while (items.TryRead(out T? item))
                    {
                        take(item);
                    }

                    if (pause() is { Ticks: > 0 } time)
                    {
                        Thread.Sleep(time);
                    }
                }
            },
            CancellationToken.None,
            TaskCreationOptions.LongRunning,
            TaskScheduler.Default
        );
}
