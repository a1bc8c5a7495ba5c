namespace ProstheticController.Service.Port;

/// <summary>Some routes that reach the controller. Programs call them, so they are only ever added to.</summary>
internal abstract class RouteGroup(Controller controller)
{
    protected static readonly Body Zip = new("application/zip");

    public abstract IEnumerable<Route> All { get; }

    protected Controller Controller => controller;

    /// <summary>The file is named after the wearer.</summary>
    protected Route Download(string path, string summary, Func<Call, string> name, Func<Call, Stream> content) =>
        new("GET", path, Role.Prosthetist, summary, call =>
            call.DownloadAsync(controller.Records.Card.Details.FileName(name(call)), content(call))
        )
        {
            Gives = Zip,
        };

    /// <summary>Does something, and answers with the status.</summary>
    protected Route Act(string method, string path, Role role, string summary, Action<Call> act) =>
        Route.Json(method, path, role, summary, call =>
        {
            act(call);
            return controller.Status();
        });

    protected Route Order<T>(string method, string path, Role role, string summary, Action<Call, T> act) =>
        Route.JsonAsync(method, path, role, summary, async call =>
        {
            act(call, await call.ReadAsync<T>());
            return controller.Status();
        }) with
        {
            Takes = Body.Of<T>(),
        };
}
