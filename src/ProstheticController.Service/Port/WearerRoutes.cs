using ProstheticController.Service.Backups;
using ProstheticController.Service.State;
using static ProstheticController.Service.Port.Role;

namespace ProstheticController.Service.Port;

/// <summary>The routes about the wearer: who they are, help for them, their usage, and backups.</summary>
internal sealed class WearerRoutes(Controller controller, LiveBackups backups) : RouteGroup(controller)
{
    public override IEnumerable<Route> All =>
        [
            Order<WearerDetails>(
                "PUT",
                "/api/wearer",
                Prosthetist,
                "Say who wears the limb. The status has the same.",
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
                _ => FormattableString.Invariant($"backup-{DateTime.Now:yyyy-MM-dd}.zip"),
                _ => Backup()
            ),
            Route.JsonAsync(
                "POST",
                "/api/restore",
                Prosthetist,
                "Restore a backup, wholly or not at all. It stops the limb.",
                RestoreAsync
            ) with
            {
                Takes = Zip,
            },
        ];

    private FileStream Backup()
    {
        FileStream file = backups.Scratch();
        try
        {
            backups.Write(file);
            return file;
        }
        catch
        {
            file.Dispose();
            throw;
        }
    }

    private async Task<Restored> RestoreAsync(Call call)
    {
        await using FileStream file = backups.Scratch();
        return backups.Restore(await call.BodyAsync(file, BackupFile.LargestBytes), "that file");
    }
}
