using System.Text.RegularExpressions;
using ProstheticController.Decoding.Profiles;
using ProstheticController.Service.State;
using ProstheticController.Service.Usage;
using ProstheticController.Simulation;

namespace ProstheticController.Service.Backups;

/// <summary>The files of a state folder that are the wearer's. Tokens, keys and black boxes belong to the board.</summary>
internal static partial class Belongings
{
    public static IEnumerable<string> In(StateFolder folder) => folder.Names().Where(Has);

    /// <summary>No such name leads out of the folder.</summary>
    public static bool Has(string name) => Names().IsMatch(name);

    /// <exception cref="InputException">The file is damaged, or newer than this program.</exception>
    public static void Check(StateFolder folder, string name)
    {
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
            case [_, "learnt", _]:
                folder.Read<StoredWearing>(name);
                break;
        }
    }

    [GeneratedRegex(
        @"\A((profiles|tuning|wearer|usage-[0-9]{4}-[0-9]{2}|assessment-[1-9][0-9]{0,6})\.json|[0-9a-f]{1,64}\.(profile|recordings\.zip|learnt\.json))\z"
    )]
    private static partial Regex Names();
}
