using System.Diagnostics;
using ProstheticController.Recordings;
using ProstheticController.Service.Port;
using ProstheticController.Service.State;
using ProstheticController.Service.Usage;

namespace ProstheticController.Service.Backups;

/// <summary>Reaches a state folder from the command line: through its controller if one is running, and otherwise on the disk.</summary>
/// <param name="named">If null, <see cref="StateSearch"/> finds it.</param>
internal sealed class StateAccess(string? named, Action<string> note, CancellationToken cancel = default)
{
    private readonly string _path = named ?? StateSearch.FindKept();

    public Task<UsageDays> ReadUsageAsync() =>
        EitherAsync(
            client => client.GetAsync<UsageDays>("api/usage"),
            roster =>
            {
                var log = new UsageLog(roster.Current, TimeProvider.System);
                log.Read(note);
                return log.All();
            }
        );

    public Task BackUpAsync(string file) =>
        EitherAsync(
            async client =>
            {
                byte[] content = await client.DownloadAsync("api/backup");
                UserFile.Save(file, stream => stream.Write(content), ownerOnly: true);
                return file;
            },
            roster =>
            {
                if (!WearerFiles.In(roster.Current).Any())
                {
                    throw NothingKept();
                }

                UserFile.Save(
                    file,
                    stream => BackupFile.Write(roster.Current, stream, note, cancel: cancel),
                    ownerOnly: true
                );
                return file;
            }
        );

    /// <param name="into">As in <see cref="Restoration.Prepare"/>.</param>
    /// <param name="onlyLooks">It says what it would do, and changes nothing.</param>
    public async Task<Restored> RestoreAsync(string file, string? into, bool onlyLooks)
    {
        await using FileStream backup = UserFile.OpenRead(file, "backup", cancel);
        return await EitherAsync(
            async client =>
            {
                string query = into is null ? "" : $"?into={Uri.EscapeDataString(into)}";
                Restored restored = await client.UploadAsync<Restored>(
                    $"api/restore{(onlyLooks ? "/preview" : "")}{query}",
                    backup
                );
                if (!onlyLooks)
                {
                    note("the limb is stopped; check the profile and the tuning, and then arm it");
                }

                return restored;
            },
            roster =>
            {
                if (onlyLooks)
                {
                    return Restoration.Preview(backup, file, roster, into, cancel);
                }

                Restored restored = Restoration.Prepare(backup, file, roster, into, cancel);
                string before = roster.Current.Name;
                roster.Commit();
                if (roster.Current.Name != before)
                {
                    note("the board is now set up for this wearer, and the limb will start stopped");
                }

                return restored;
            },
            mayCreate: true
        );
    }

    /// <summary>What a phone will need to log in, once a controller listens there.</summary>
    public Pairing Pair(ListenAddress address)
    {
        bool isNew = !Directory.Exists(_path);
        try
        {
            using var folder = StateFolder.Visit(Disk.CreatePrivateFolder(_path).FullName);
            using var certificate = address.IsLoopback ? null : Certificate.For(address, folder);
            return Pairing.Of(
                Pairing.LinkTo(address.Public(), new Tokens(folder)[Role.Prosthetist]),
                certificate?.Fingerprint()
            );
        }
        finally
        {
            HandBack(isNew);
        }
    }

    private async Task<T> EitherAsync<T>(Func<PortClient, Task<T>> live, Func<Roster, T> stored, bool mayCreate = false)
    {
        if (StateFolder.IsInUse(_path))
        {
            using var client = new PortClient(_path);
            client.BePatient();
            return await live(client).WaitAsync(cancel);
        }

        bool isNew = !Directory.Exists(_path);
        try
        {
            using StateFolder folder =
                isNew && !mayCreate ? throw NothingKept() : StateFolder.Open(new Config { StatePath = _path }, note);
            return stored(new Roster(folder, note));
        }
        finally
        {
            HandBack(isNew);
        }
    }

    private InputException NothingKept() =>
        new($"{_path}: holds no wearer's state", "name the controller's folder with --state");

    /// <summary>What root has written under sudo must belong to the service's user. systemd sees to that only for a new folder.</summary>
    private void HandBack(bool isNew)
    {
        if (Environment.IsPrivilegedProcess && !isNew)
        {
            string folder = Path.GetFullPath(_path);
            using var chown = Process.Start(
                "chown",
                ["--recursive", "--no-dereference", "--from=0", $"--reference={folder}", folder]
            );
            chown.WaitForExit();
        }
    }
}
