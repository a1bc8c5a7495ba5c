using System.Net.Sockets;
using System.Security.Cryptography.X509Certificates;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Connections;
using Microsoft.AspNetCore.Hosting;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Server.Kestrel.Core;
using Microsoft.Extensions.DependencyInjection;
using ProstheticController.Service.State;

namespace ProstheticController.Service.Port;

/// <summary>The HTTP server. It runs on the thread pool, and reaches the loop only through the controller.</summary>
internal sealed class ConfigPort(Controller controller, LiveWearers wearers, Tokens tokens, StateFolder folder)
    : IAsyncDisposable
{
    /// <summary>Tells clients on this machine where the port is, while it is open.</summary>
    public const string AddressFile = "address";

    private const int MostConnections = 128;
    private const int LargestBodyBytes = 64 << 10;
    private static readonly TimeSpan ClosingPatience = TimeSpan.FromMilliseconds(500);

    private readonly CancellationTokenSource _closing = new();
    private readonly ConnectionLimit _connections = new(MostConnections);
    private ListenAddress _address = ListenAddress.Usual;
    private X509Certificate2? _certificate;
    private WebApplication? _server;

    public LiveFeed Feed { get; } = new(controller);

    /// <summary>The page, without a token.</summary>
    public Uri Page => _address.Public();

    public string LinkFor(Role role) => Pairing.LinkTo(Page, tokens[role]);

    /// <param name="wanted">If null, the usual address, or any free port if that is taken.</param>
    /// <param name="mayRetreat">A missing network or a full disk must not keep the limb from starting.</param>
    /// <exception cref="InputException">The wanted address is taken, or cannot be had and there is no retreat.</exception>
    public async Task OpenAsync(ListenAddress? wanted, bool mayRetreat, Action<string> note)
    {
        try
        {
            await ListenAsync(wanted ?? ListenAddress.Usual);
        }
        catch (Exception error) when (error is IOException or SocketException)
        {
            await (_server?.DisposeAsync() ?? default);
            _server = null;
            if (wanted is not null)
            {
                string problem = $"cannot listen on {wanted.Host}:{wanted.Port} ({error.GetBaseException().Message})";
                note(
                    mayRetreat && error.InnerException is not AddressInUseException
                        ? $"{problem}, so until a restart the page is open only to this machine"
                        : throw new InputException(problem, "stop what is using it, or name another address", error)
                );
            }

            await ListenAsync(ListenAddress.Usual with { Port = 0 });
        }

        try
        {
            folder.WriteText(AddressFile, _address.Local().ToString());
        }
        catch (IOException error)
        {
            note($"the command-line clients will not find the port: {error.Message}");
        }
    }

    public async ValueTask DisposeAsync()
    {
        await _closing.CancelAsync();
        if (_server is not null)
        {
            File.Delete(folder[AddressFile]);
            using var patience = new CancellationTokenSource(ClosingPatience);
            await _server.StopAsync(patience.Token);
            await _server.DisposeAsync();
        }

        _certificate?.Dispose();
        _closing.Dispose();
    }

    private async Task AnswerAsync(Route route, Guard guard, HttpContext context)
    {
        HttpResponse response = context.Response;
        response.Headers.CacheControl = "no-store";
        response.Headers.XContentTypeOptions = "nosniff";
        response.Headers.ContentSecurityPolicy =
            "default-src 'self'; base-uri 'none'; form-action 'none'; frame-ancestors 'none'";
        response.Headers["Referrer-Policy"] = "same-origin";
        try
        {
            (Role role, string token) = guard.Admit(context);
            _connections.Recognise(context.Connection.Id);
            response.ContentType = route.Gives?.MediaType;
            Call call =
                role >= route.Role
                    ? new(context, role, () => tokens.RoleOf(token) == role, each => RequireCurrent(route, each))
                    : throw new Refusal(403, "that takes the prosthetist's token");
            RequireCurrent(route, call);
            await route.Answer(call);
        }
        catch (Exception error) when (!response.HasStarted && !context.RequestAborted.IsCancellationRequested)
        {
            response.StatusCode = error switch
            {
                Refusal refusal => refusal.Status,
                Microsoft.AspNetCore.Http.BadHttpRequestException bad => bad.StatusCode,
                InputException => StatusCodes.Status400BadRequest,
                _ => StatusCodes.Status500InternalServerError,
            };
            response.Headers.WWWAuthenticate =
                response.StatusCode == StatusCodes.Status401Unauthorized ? "Bearer" : null;
            response.Headers.Connection = response.StatusCode == StatusCodes.Status429TooManyRequests ? "close" : null;
            await (
                response.StatusCode is 401 or 429 && PageFiles.IsAskedForByBrowser(context.Request)
                    ? PageFiles.SendLoggedOutAsync(response)
                    : response.WriteAsJsonAsync(Failure.Of(error), ServiceJson.Of<Failure>())
            );
        }
    }

    /// <summary>A client may say when it sent a request, and which wearer and profile it was showing.</summary>
    /// <exception cref="Refusal">That is no longer so.</exception>
    private void RequireCurrent(Route route, Call call)
    {
        if (route.IsUnconditional)
        {
            return;
        }

        if (route.Life is { } life && call.SentMs is { } sentMs)
        {
            OrderClock.RequireFresh(sentMs, life);
        }

        if (call.Header(Call.WearerHeader) is { } wearer && wearer != controller.Records.Folder.Name)
        {
            throw Refusal.Conflict("the controller has been changed to another wearer, so that was not done");
        }

        if (call.Header(Call.ProfileHeader) is { } profile && profile != controller.Setup.Shelf.InUse?.Id)
        {
            throw Refusal.Conflict("another profile is in use by now, so that was not done");
        }
    }

    private async Task ListenAsync(ListenAddress address)
    {
        _certificate = address.IsLoopback ? null : Certificate.For(address, folder);
        WebApplicationBuilder builder = WebApplication.CreateEmptyBuilder(
            new() { ContentRootPath = AppContext.BaseDirectory }
        );
        builder.Services.AddRoutingCore();
        builder
            .WebHost.UseKestrelCore()
            .UseKestrelHttpsConfiguration()
            .ConfigureKestrel(kestrel => Configure(kestrel, address));
        _server = builder.Build();
        _server.UseWebSockets();

        var guard = new Guard(tokens, address.Names, TimeProvider.System);
        foreach (Route route in Api().Concat(PageFiles.Routes))
        {
            _server.MapMethods(route.Path, [route.Method], context => AnswerAsync(route, guard, context));
        }

        var nowhere = new Route("", "", Role.Wearer, "", _ =>
            throw Refusal.NotFound("there is no such route for this method; /api/openapi.json lists them")
        );
        _server.MapFallback("{*path}", context => AnswerAsync(nowhere, guard, context));
        await _server.StartAsync();
        _address = address with { Port = new Uri(_server.Urls.First()).Port };
    }

    private void Configure(KestrelServerOptions kestrel, ListenAddress address)
    {
        kestrel.AddServerHeader = false;
        kestrel.Limits.MaxRequestBodySize = LargestBodyBytes;
        kestrel.Limits.RequestHeadersTimeout = TimeSpan.FromSeconds(5);
        kestrel.Limits.KeepAliveTimeout = TimeSpan.FromSeconds(15);
        kestrel.Listen(address.Host, address.Port, listener =>
        {
            listener.Protocols = HttpProtocols.Http1;
            listener.Use(_connections.Before);
            if (_certificate is not null)
            {
                listener.UseHttps(_certificate);
            }
        });
    }

    private Route[] Api() =>
        [
            .. new Routes(controller).All,
            .. new ExerciseRoutes(controller).All,
            .. new LimbRoutes(controller).All,
            .. new StreamRoutes(controller, _closing.Token).All,
            .. new WearerRoutes(controller, wearers).All,
            new("GET", "/api/live", Role.Wearer, "A WebSocket that sends one of these twenty times a second.", call =>
                Feed.ServeAsync(call, _closing.Token)
            )
            {
                Gives = Body.Of<LiveFrame>(),
            },
            new("GET", "/api/frame", Role.Wearer, "The next of those, for a client that has no WebSocket.", call =>
                Feed.SendNextAsync(call)
            )
            {
                Gives = Body.Of<LiveFrame>(),
            },
            new("GET", "/api/certificate", Role.Wearer, "What a phone installs so as not to warn of this port.", call =>
                call.DownloadAsync(
                    "controller.crt",
                    new MemoryStream(
                        _certificate is null
                            ? throw Refusal.NotFound("the port is open only to this machine, and has no certificate")
                            : Certificate.ToInstall(folder)
                    )
                )
            )
            {
                Gives = new("application/x-x509-ca-cert"),
            },
            Route.Json("GET", "/api/access", Role.Wearer, "What this token may do.", call => new Access(
                call.Role,
                !_address.IsLoopback
            )),
            Route.Json(
                "GET",
                "/api/pairing/{role}",
                Role.Prosthetist,
                "The link and QR code that log in a wearer or a prosthetist.",
                call =>
                    Pairing.Of(
                        LinkFor(
                            call["role"] switch
                            {
                                "wearer" => Role.Wearer,
                                "prosthetist" => Role.Prosthetist,
                                _ => throw Refusal.NotFound("the roles are wearer and prosthetist"),
                            }
                        ),
                        _certificate?.Fingerprint()
                    )
            ),
            new("GET", "/metrics", Role.Wearer, "Counters for Prometheus.", call =>
                call.Context.Response.WriteAsync(Metrics.Of(controller))
            )
            {
                Gives = new(Metrics.MediaType),
            },
            Route.Json("GET", "/api/openapi.json", Role.Wearer, "This description.", _ => OpenApi.Describe(Api())),
        ];
}
