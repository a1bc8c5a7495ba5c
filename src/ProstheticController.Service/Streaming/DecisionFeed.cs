using System.Buffers;
using System.IO.Pipelines;
using System.Text;
using System.Threading.Channels;
using ProstheticController.Control.Loop;
using ProstheticController.Control.Records;

namespace ProstheticController.Service.Streaming;

/// <summary>Gives every decision to each reader as a line of JSON. One that falls behind loses the oldest, and delays nobody.</summary>
/// <param name="backlog">How many lines wait for one reader.</param>
internal sealed class DecisionFeed(LoopClock clock, int backlog = DecisionFeed.UsualBacklog)
{
    public const string MediaType = "application/x-ndjson";

    /// <summary>Ten seconds or more.</summary>
    private const int UsualBacklog = 1024;
    private const int MostReaders = 32;

    private readonly DecisionJson _json = new(clock);
    private readonly Lock _joining = new();
    private volatile Channel<(long Sequence, byte[] Json)>[] _readers = [];

    public bool HasReaders => _readers.Length > 0;

    /// <summary>Takes each moment in turn, and never waits.</summary>
    public void Take(in Moment moment)
    {
        if (moment.Snapshot.Decision is not null && _readers is [_, ..] readers)
        {
            (long, byte[]) line = (moment.Snapshot.Sequence, _json.Of(moment));
            Array.ForEach(readers, reader => reader.Writer.TryWrite(line));
        }
    }

    /// <summary>Writes the next decisions, until it is cancelled or has written so many.</summary>
    /// <exception cref="Refusal">There are too many readers.</exception>
    public async Task ServeAsync(PipeWriter output, long count, CancellationToken cancel)
    {
        Channel<(long Sequence, byte[] Json)> lines = Channel.CreateBounded<(long, byte[])>(
            new BoundedChannelOptions(backlog) { FullMode = BoundedChannelFullMode.DropOldest, SingleReader = true }
        );
        lock (_joining)
        {
            _readers =
                _readers.Length < MostReaders
                    ? [.. _readers, lines]
                    : throw new Refusal(503, $"{MostReaders} programs are reading the decisions already; end one");
        }

        try
        {
            // The headers tell the client that it will get every decision from now on.
            bool isGone = (await output.FlushAsync(cancel)).IsCompleted;
            for (long? before = null; count > 0 && !isGone; count--)
            {
                (long sequence, byte[] json) = await lines.Reader.ReadAsync(cancel);
                output.Write(json.AsSpan(..^1));
                output.Write(Encoding.ASCII.GetBytes($",\"missed\":{sequence - 1 - before ?? 0}}}\n"));
                (before, isGone) = (sequence, (await output.FlushAsync(cancel)).IsCompleted);
            }
        }
        catch (OperationCanceledException) { }
        finally
        {
            lock (_joining)
            {
                _readers = [.. _readers.Where(reader => reader != lines)];
            }
        }
    }
}
