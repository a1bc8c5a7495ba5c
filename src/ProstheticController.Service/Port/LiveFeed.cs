using System.Net.WebSockets;
using System.Numerics.Tensors;
using System.Text.Json;
using Microsoft.AspNetCore.Http;
using ProstheticController.Control.Loop;
using ProstheticController.Decoding.Profiles;
using ProstheticController.Signals;

namespace ProstheticController.Service.Port;

/// <param name="Traces">For each electrode, the filtered signal since the frame before: the least and the most of each 10 ms.</param>
/// <param name="Levels">Each electrode's mean absolute value over the latest window.</param>
public sealed record LiveFrame(Status Status, List<float>[] Traces, float[] Levels);

/// <summary>Makes a frame twenty times a second while anyone watches. Each client takes the next when it is ready for one.</summary>
internal sealed class LiveFeed(Controller controller)
{
    private const int MostClients = 16;
    private const double BucketMs = 10;
    private static readonly TimeSpan FramePeriod = TimeSpan.FromMilliseconds(50);

    /// <summary>A client that takes nothing for this long is dropped.</summary>
    private static readonly TimeSpan Patience = TimeSpan.FromSeconds(5);

    private volatile TaskCompletionSource<byte[]> _next = new(TaskCreationOptions.RunContinuationsAsynchronously);
    private int _clients;
    private long _askedUntilMs;
    private (Profile Profile, FrontEnd Filters)? _tracing;
    private List<float>[] _traces = [];
    private TimeSpan _frameDue;

    /// <summary>Takes each snapshot in turn. It filters the samples anew, which spares the control thread all of this.</summary>
    public void Observe(Snapshot snapshot)
    {
        if (Volatile.Read(ref _clients) == 0 && OrderClock.NowMs > Interlocked.Read(ref _askedUntilMs))
        {
            _tracing = null;
            return;
        }

        Profile profile = snapshot.Profile;
        if (_tracing is not var (traced, filters) || !ReferenceEquals(traced, profile))
        {
            _tracing = (profile, filters = new FrontEnd(profile.Layout, profile.FrontEnd));
            _traces = [.. Enumerable.Range(0, profile.Layout.Channels).Select(_ => new List<float>())];
        }

        int bucket = profile.Layout.FramesIn(BucketMs);
        for (int frame = 0; frame < snapshot.Samples.Count; frame++)
        {
            filters.Push(snapshot.Samples[frame]);
            for (int channel = 0; filters.Frames % bucket == 0 && channel < _traces.Length; channel++)
            {
                ReadOnlySpan<float> latest = filters.Window[channel][^bucket..];
                _traces[channel].AddRange(TensorPrimitives.Min(latest), TensorPrimitives.Max(latest));
            }
        }

        if (snapshot.At >= _frameDue)
        {
            _frameDue = snapshot.At + FramePeriod;
            var frame = new LiveFrame(
                controller.Status(),
                _traces,
                [.. _traces.Select((_, channel) => filters.Window.MeanAbsolute(channel))]
            );
            TaskCompletionSource<byte[]> waited = _next;
            _next = new(TaskCreationOptions.RunContinuationsAsynchronously);
            waited.SetResult(JsonSerializer.SerializeToUtf8Bytes(frame, ServiceJson.Of<LiveFrame>()));
            Array.ForEach(_traces, trace => trace.Clear());
        }
    }

    /// <summary>Frames go on being made for a while, so that the filters need not settle anew for each request.</summary>
    public async Task SendNextAsync(Call call)
    {
        Interlocked.Exchange(ref _askedUntilMs, OrderClock.NowMs + (long)Patience.TotalMilliseconds);
        byte[] frame = await _next.Task.WaitAsync(Patience, call.Context.RequestAborted);
        call.RequireAdmitted();
        await call.Context.Response.Body.WriteAsync(frame, call.Context.RequestAborted);
    }

    /// <summary>Sends frames until the client leaves, says anything, falls behind or is no longer admitted.</summary>
    public async Task ServeAsync(Call call, CancellationToken closing)
    {
        HttpContext context = call.Context;
        try
        {
            if (Interlocked.Increment(ref _clients) > MostClients)
            {
                throw new Refusal(503, $"{MostClients} pages are watching already; close one");
            }

            using WebSocket socket = context.WebSockets.IsWebSocketRequest
                ? await context.WebSockets.AcceptWebSocketAsync()
                : throw new Refusal(426, "open this as a WebSocket");
            using var gone = CancellationTokenSource.CreateLinkedTokenSource(closing, context.RequestAborted);
            Task<WebSocketReceiveResult> leaving = socket.ReceiveAsync(new byte[1], gone.Token);
            while (!leaving.IsCompleted && await _next.Task.WaitAsync(gone.Token) is var frame && call.IsAdmitted)
            {
                gone.CancelAfter(Patience);
                await socket.SendAsync(frame, WebSocketMessageType.Text, endOfMessage: true, gone.Token);
            }

            await socket.CloseOutputAsync(WebSocketCloseStatus.NormalClosure, null, gone.Token);
        }
        catch (Exception error) when (error is OperationCanceledException or WebSocketException)
        {
            context.Abort();
        }
        finally
        {
            Interlocked.Decrement(ref _clients);
        }
    }
}
