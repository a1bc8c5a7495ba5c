using System.Collections.Immutable;
using System.Threading.Channels;

namespace ProstheticController.Control.Loop;

/// <summary>Gives each watcher a bounded channel that drops its oldest item, so that a slow one holds nobody up.</summary>
internal sealed class Broadcast<T>
{
    private ImmutableArray<ChannelWriter<T>> _writers = [];

    public ChannelReader<T> Subscribe(int capacity)
    {
        Channel<T> channel = Channel.CreateBounded<T>(
            new BoundedChannelOptions(capacity) { FullMode = BoundedChannelFullMode.DropOldest }
        );
        ImmutableInterlocked.Update(ref _writers, writers => writers.Add(channel.Writer));
        return channel.Reader;
    }

    public void Publish(T item)
    {
        foreach (ChannelWriter<T> writer in _writers)
        {
            writer.TryWrite(item);
        }
    }

    public void Complete()
    {
        foreach (ChannelWriter<T> writer in _writers)
        {
            writer.TryComplete();
        }
    }
}
