using System.Text.RegularExpressions;
using ProstheticController.Decoding.Profiles;
using ProstheticController.Recordings;
using ProstheticController.Service.Exercising;
using ProstheticController.Service.Records;
using ProstheticController.Service.State;
using ProstheticController.Service.Usage;
using ProstheticController.Simulation;

namespace ProstheticController.Service.Backups;

/// <summary>The files of a wearer's folder that go into a backup.</summary>
internal static partial class WearerFiles
{
    /// <summary>A tuning with its whole history, a test with its traces, and what is learnt on 32 electrodes are each far less.</summary>
    private const long LargestJsonBytes = 16 << 20;

    /// <summary>Of a profile or its recordings, packed.</summary>
    private const long LargestArchiveBytes = 256 << 20;

    /// <summary>What the recordings of a calibration may unpack to.</summary>
    private const long LargestRecordingsBytes = 2L << 30;
    private const int MostRecordings = 10_000;
    private const int ProfileIdLength = 16;

    /// <param name="isExport">An export also has the black boxes and a calibration that waits, which are large.</param>
    public static IEnumerable<string> In(StateFolder folder, bool isExport = false) =>
        folder.Names().Where(name => Names().IsMatch(name) || (isExport && ExportedNames().IsMatch(name)));

    /// <summary>No such name leads out of the folder.</summary>
    public static bool Has(string name) => Names().IsMatch(name) || ExportedNames().IsMatch(name);

    /// <summary>What a release has kept of its wearer, with the second copies and what it has set aside.</summary>
    public static bool IsOwned(string name) =>
        (
            Has(Path.GetExtension(name) is ".good" or ".damaged" ? Path.GetFileNameWithoutExtension(name) : name)
            && name != DraftFile.Name
            && (name.Split('.')[0] is var stem && (stem.Length == ProfileIdLength || !stem.All(char.IsAsciiHexDigit)))
        ) || name.StartsWith(Restoration.SetAsidePrefix, StringComparison.Ordinal);

    /// <summary>Whether the file is there, and whole.</summary>
    /// <exception cref="InputException">It is newer than this program, which must then leave the folder alone.</exception>
    public static bool IsReadable(StateFolder folder, string name)
    {
        try
        {
            if (File.Exists(folder[name]))
            {
                Check(folder, name);
                return true;
            }
        }
        catch (InputException error) when (!error.IsTooNew) { }

        return false;
    }

    /// <summary>Null unless it <see cref="IsReadable"/>.</summary>
    public static T? ReadIfWhole<T>(StateFolder folder, string name)
        where T : class => IsReadable(folder, name) ? folder.Read<T>(name) : null;

    /// <param name="place">What to call the file, or the backup that holds it, in an error.</param>
    /// <exception cref="InputException">No file of that name can be so large.</exception>
    public static void RequireSize(string name, long bytes, string place) =>
        Limits.RequireBytes(
            bytes,
            name.EndsWith(".json", StringComparison.Ordinal) ? LargestJsonBytes : LargestArchiveBytes,
            place,
            $"in {InputException.Printable(name)}"
        );

    /// <exception cref="InputException">The file is damaged, too large, or newer than this program.</exception>
    public static void Check(StateFolder folder, string name)
    {
        RequireSize(name, new FileInfo(folder[name]).Length, folder[name]);
        switch (name.Split('.', '-'))
        {
            case ["profiles", ..]:
                folder.Require(name, folder.Read<ShelfIndex>(name)?.IsWhole() == true);
                break;
            case ["tuning", ..]:
                TuningBook book = folder.Read<TuningBook>(name)!;
                new TuningStore(folder, new Config(), TimeProvider.System).Check(
                    book,
                    Profile.Blank(SimulatedWearer.DefaultLayout)
                );
                break;
            case ["wearer", ..]:
                folder.Read<WearerDetails>(name);
                break;
            case ["usage", ..]:
                UsageLog.ReadMonth(folder, name);
                break;
            case ["assessment", string number, _]:
                folder.Require(name, $"{folder.Read<Assessment>(name)!.Number}" == number);
                break;
            case [string id, "profile"]:
                folder.Require(name, ProfileFile.IdOf(ProfileFile.Load(folder[name])) == id);
                break;
            case [_, "recordings", _] or ["review", _]:
                using (FileStream recordings = File.OpenRead(folder[name]))
                {
                    Archive.RequireWithinLimits(recordings, folder[name], MostRecordings, LargestRecordingsBytes);
                }

                break;
            case [_, "learnt", _]:
                folder.Read<StoredMemory>(name);
                break;
            case ["black", "boxes", _]:
                folder.Read<BoxList>(name);
                break;
        }
    }

    [GeneratedRegex(
        @"\A((profiles|tuning|wearer|usage-[0-9]{4}-[0-9]{2}|assessment-[1-9][0-9]{0,6})\.json|[0-9a-f]{1,64}\.(profile|recordings\.zip|learnt\.json))\z"
    )]
    private static partial Regex Names();

    [GeneratedRegex(@"\A(review\.zip|black-box(es\.json|-[0-9]{8}T[0-9]{6}\.[0-9]{3}Z-[a-z]{1,12}\.bdf))\z")]
    private static partial Regex ExportedNames();
}
