using ProstheticController.Service.Backups;
using ProstheticController.Service.State;
using static ProstheticController.Service.Port.Role;

namespace ProstheticController.Service.Port;

/// <summary>The routes about wearers: who they are, help for them, their usage, and backups.</summary>
internal sealed class WearerRoutes(Controller controller, LiveWearers wearers) : RouteGroup(controller)
{
    private const string Upload = "that file";

    private static readonly (string, string, string)[] Into =
    [
        ("query", "into", "The id of the wearer whom it is to join, or 'new'. By default that is found out."),
    ];

    public override IEnumerable<Route> All => [.. Current, .. Everyone];

    private IEnumerable<Route> Everyone =>
        [
            Route.Json("GET", "/api/wearers", Prosthetist, "The board's wearers.", _ => wearers.Roster.List()),
            Route.JsonAsync(
                "POST",
                "/api/wearers",
                Prosthetist,
                "Start a new wearer, who has nothing of any other, and change to them. It stops the limb.",
                async call => wearers.Start(await call.ReadAsync<WearerDetails>())
            ) with
            {
                Takes = Body.Of<WearerDetails>(),
            },
            Act("POST", "/api/wearers/{id}/use", Prosthetist, "Change to another wearer. It stops the limb.", call =>
                wearers.Use(call["id"])
            ),
            Act("DELETE", "/api/wearers/{id}", Prosthetist, "Erase all of a wearer who is not the current one.", call =>
                wearers.Erase(call["id"])
            ),
            new(
                "GET",
                "/api/wearers/{id}/export",
                Prosthetist,
                "Download a backup of any wearer, with their black boxes.",
                call =>
                    call.DownloadAsync(
                        WearerCard.In(wearers.Roster.FolderOf(call["id"])).FileName(Dated("export")),
                        wearers.BackUp(call["id"], isExport: true)
                    )
            )
            {
                Gives = Zip,
            },
            Restoring(
                "/api/restore/preview",
                "Say whose a backup is, and what restoring it would do.",
                wearers.Preview
            ),
            Restoring(
                "/api/restore",
                "Restore a backup, wholly or not at all, and change to its wearer. It stops the limb.",
                wearers.Restore
            ),
        ];

    private IEnumerable<Route> Current =>
        [
            Order<WearerDetails>(
                "PUT",
                "/api/wearer",
                Prosthetist,
                "Rename the current wearer. The status has the same.",
                (_, details) => Controller.Records.Card.Change(details)
            ),
            Route.JsonAsync(
                "POST",
                "/api/help",
                Wearer,
                "Save a black box, and find the one thing to do about a hand that misbehaves.",
                call => Controller.HelpAsync(call.By)
            ),
            Route.Json("GET", "/api/help", Wearer, "The thing to do now. Nothing is saved.", _ =>
                Troubleshooter.Examine(Controller, looksBack: false)
            ),
            Route.Json("GET", "/api/usage", Wearer, "What the limb did on each day, oldest first.", _ =>
                Controller.Records.Usage.All()
            ),
            Download(
                "/api/backup",
                "Download the profiles, tuning, results and usage log, without tokens or keys.",
                _ => Dated("backup"),
                _ => wearers.BackUp(Controller.Records.Folder.Name, isExport: false)
            ),
        ];

    private static string Dated(string name) => FormattableString.Invariant($"{name}-{DateTime.Now:yyyy-MM-dd}.zip");

    private Route Restoring(string path, string summary, Func<Stream, string, string?, Restored> restore) =>
        Route.JsonAsync("POST", path, Prosthetist, summary, async call =>
        {
            await using FileStream file = wearers.Scratch();
            return restore(await call.BodyAsync(file, BackupFile.LargestBytes), Upload, call.Query("into"));
        }) with
        {
            Takes = Zip,
            Parameters = Into,
            Life = null,
        };
}
