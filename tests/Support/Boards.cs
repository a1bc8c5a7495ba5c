using System.Security.Cryptography;
using Microsoft.Extensions.Time.Testing;
using ProstheticController.Clinic.Calibrating;
using ProstheticController.Control.Configuration;
using ProstheticController.Decoding.Profiles;
using ProstheticController.Service;
using ProstheticController.Service.Backups;
using ProstheticController.Service.Exercising;
using ProstheticController.Service.Port;
using ProstheticController.Service.State;
using ProstheticController.Simulation;

namespace ProstheticController.Tests.Support;

/// <summary>State folders with wearers in them, made without a running controller. Each is named within a scratch folder.</summary>
internal sealed class Boards(Scratch scratch)
{
    public static void Turn(Roster roster, string id, string? name = null)
    {
        Staging.Prepare(roster.Board, draft =>
        {
            StateFolder staged = roster.StageTurn(draft, id);
            if (name is not null)
            {
                new WearerCard(staged).Change(new(name));
            }

            return id;
        });
        roster.Commit();
    }

    /// <summary>Gives the current wearer a profile, a test and a day of use, all called after <paramref name="what"/> or that day.</summary>
    public static void Fit(Roster roster, string what, int day, double gain, Profile profile)
    {
        var time = new FakeTimeProvider(new DateTimeOffset(2026, 1, day, 12, 0, 0, TimeSpan.Zero));
        _ = new Tokens(roster.Board);
        var shelf = new ProfileShelf(roster.Current, time);
        shelf.Start(Profile.Blank(Wearers.Layout), null, "sim", Assert.Fail);
        shelf.Choose(shelf.Add(profile, what, "test").Id);
        var tunings = new TuningStore(roster.Current, new(), time);
        tunings.Start(profile, Assert.Fail);
        tunings.Change(MergePatch.Setting([(["joints", "hand", "gain"], gain)]), profile, "test", null);

        var records = new WearerRecords(roster.Current, time);
        records.Read(Assert.Fail);
        records.Assessments.Add(
            new(records.Assessments.NextNumber, time.GetUtcNow(), "test", what, 1, true, null, null)
        );
        records.Usage.CountAndStore(today => today.PoweredS += 3600);
    }

    /// <summary>Leaves a calibration of the simulated wearer waiting for its review.</summary>
    public static void LeaveReview(Roster roster, params string[] motions)
    {
        var plan = new CalibrationPlan(CalibrationKind.Motions, ["rest", .. motions], 2, 1.5)
        {
            Basis = CalibrationBasis.NewWearer,
        };
        DraftFile.Write(
            roster.Current,
            new(plan, new SimulatedWearer(Wearers.Layout).Calibrate(plan.Labels, 2) with { Dofs = [] }, null, null, [])
        );
    }

    public T On<T>(string board, Func<Roster, T> act)
    {
        using var folder = StateFolder.Open(new Config { StatePath = scratch[board] }, Assert.Fail);
        return act(new Roster(folder, Assert.Fail));
    }

    public void On(string board, Action<Roster> act) => On(board, roster =>
        {
            act(roster);
            return roster;
        });

    public void Fit(string board, string wearer, int day, double gain, Profile profile) => On(board, roster =>
        {
            new WearerCard(roster.Current).Change(new(wearer));
            Fit(roster, board, day, gain, profile);
        });

    public byte[] BackUp(string board, bool isExport = false) => On(board, roster =>
        {
            using var file = new MemoryStream();
            BackupFile.Write(roster.Current, file, Assert.Fail, isExport);
            return file.ToArray();
        });

    public Restored Restore(string board, byte[] backup, string? into = null) => On(board, roster =>
        {
            Restored restored = Restoration.Prepare(new MemoryStream(backup), "test", roster, into);
            roster.Commit();
            return restored;
        });

    /// <summary>What a controller finds when it starts there: the current wearer, and then the others.</summary>
    public string Summary(string board) => On(board, roster => string.Join(" | ", roster.Folders.Select(Summary)));

    public string Everything() =>
        string.Join(
            '\n',
            from path in Directory.GetFiles(scratch.Folder, "*", SearchOption.AllDirectories).Order()
            select $"{path} {Convert.ToHexString(SHA256.HashData(File.ReadAllBytes(path)))}"
        );

    private static string Summary(StateFolder folder)
    {
        var shelf = new ProfileShelf(folder, TimeProvider.System);
        var tunings = new TuningStore(folder, new(), TimeProvider.System);
        var records = new WearerRecords(folder, TimeProvider.System);
        tunings.Start(shelf.Start(Profile.Blank(Wearers.Layout), null, "sim", Assert.Fail), Assert.Fail);
        records.Read(Assert.Fail);
        return $"{records.Card.Details.Name}; {tunings.Book.Overrides["joints"]?["hand"]?["gain"]}; in use {shelf.InUse?.Name}; "
            + $"profiles {string.Join(' ', shelf.Index.Profiles.Where(each => File.Exists(shelf.PathOf(each.Id))).Select(each => each.Name))}; "
            + $"tests {string.Join(' ', records.Assessments.All().Select(each => each.Profile))}; "
            + $"days {string.Join(' ', records.Usage.All().Days.Select(day => day.Date.Day))}";
    }
}
