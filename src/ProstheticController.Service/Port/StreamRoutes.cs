using System.Globalization;
using Microsoft.AspNetCore.Server.Kestrel.Core.Features;
using ProstheticController.Service.Streaming;
using static ProstheticController.Service.Port.Role;

namespace ProstheticController.Service.Port;

/// <summary>The routes for a study's own program.</summary>
internal sealed class StreamRoutes(Controller controller, CancellationToken closing) : RouteGroup(controller)
{
    public override IEnumerable<Route> All =>
        [
            new("GET", "/api/decisions", Prosthetist, "A line of JSON for every decision from now on.", StreamAsync)
            {
                Gives = new(DecisionFeed.MediaType),
                Parameters = [("query", "count", "End after this many lines.")],
            },
            Route.JsonAsync("POST", "/api/markers", Prosthetist, "Put a marker into the run's recording.", async call =>
                Mark(await call.ReadAsync<Marker>())
            ) with
            {
                Takes = Body.Of<Marker>(),
            },
        ];

    private Marker Mark(Marker marker) =>
        Controller.Recorder is not { } recorder
            ? throw Refusal.Conflict("this run is not being recorded; start it with --record")
        : recorder.Problem is { } problem ? throw Refusal.Conflict(problem)
        : recorder.Markers.Add(marker, Controller.Loop.Clock.Now);

    private async Task StreamAsync(Call call)
    {
        long count =
            call.Query("count") is not { } text ? long.MaxValue
            : long.TryParse(text, NumberStyles.None, CultureInfo.InvariantCulture, out long given) ? given
            : throw new InputException($"count is {InputException.Quote(text)}", "give a whole number");

        // The server would drop a reader that pauses, which is instead told what it has missed.
        call.Context.Features.Get<IHttpMinResponseDataRateFeature>()?.MinDataRate = null;
        using var ended = CancellationTokenSource.CreateLinkedTokenSource(closing, call.Context.RequestAborted);
        await Controller.Decisions.ServeAsync(call.Context.Response.BodyWriter, count, ended.Token);
    }
}
