using System.Security.Cryptography;
using System.Text;
using ProstheticController.Service.State;

namespace ProstheticController.Service.Port;

/// <summary>Each may do all that those before it may.</summary>
public enum Role
{
    Wearer,
    Prosthetist,
}

/// <summary>
/// A secret for each role, made at first start. Deleting its file gets a new one at the next. The wearer's is that of
/// the current wearer: each other wearer's waits in their own folder, and opens nothing.
/// </summary>
internal sealed class Tokens(StateFolder folder)
{
    /// <summary>In hexadecimal digits: 192 bits.</summary>
    private const int Length = 48;

    private volatile Dictionary<Role, string> _tokens = Read(folder);

    public string this[Role role] => _tokens[role];

    public static string FileName(Role role) => role == Role.Prosthetist ? "token" : "wearer-token";

    /// <summary>Stages the change of the wearer's token from that of one wearer to that of another.</summary>
    /// <param name="arriving">The real folder of the wearer who comes.</param>
    /// <param name="leaving">The staged folder of the wearer who goes, if that is known.</param>
    public static void StageHandover(StateFolder board, StateFolder arriving, StateFolder draft, StateFolder? leaving)
    {
        string name = FileName(Role.Wearer);
        if (leaving is not null && Kept(board, name) is { } token)
        {
            Write(leaving, name, token);
        }

        Write(draft, name, Kept(arriving, name) ?? Made());
    }

    public void AdmitNoWearer() => _tokens = new(_tokens) { [Role.Wearer] = Made() };

    /// <summary>Turns away every wearer until the change is done, and then admits the one whose token it has left.</summary>
    public void WhileWearerChanges(Action change)
    {
        AdmitNoWearer();
        change();
        _tokens = new(_tokens) { [Role.Wearer] = Keep(folder, FileName(Role.Wearer)) };
    }

    /// <summary>Takes as long for a near miss as for a far one.</summary>
    public Role? RoleOf(string offered) =>
        _tokens
            .Where(token =>
                CryptographicOperations.FixedTimeEquals(
                    Encoding.UTF8.GetBytes(token.Value),
                    Encoding.UTF8.GetBytes(offered)
                )
            )
            .Select(token => (Role?)token.Key)
            .FirstOrDefault();

    private static Dictionary<Role, string> Read(StateFolder folder) =>
        Enum.GetValues<Role>().ToDictionary(role => role, role => Keep(folder, FileName(role)));

    private static string Keep(StateFolder folder, string name) => Kept(folder, name) ?? Write(folder, name, Made());

    /// <summary>Null for one that is missing, short enough to guess, unreadable, or open to others.</summary>
    private static string? Kept(StateFolder folder, string name)
    {
        const UnixFileMode Others = UnixFileMode.GroupRead | UnixFileMode.OtherRead;
        bool isPrivate =
            File.Exists(folder[name])
            && (OperatingSystem.IsWindows() || (File.GetUnixFileMode(folder[name]) & Others) == 0);
        return
            isPrivate && TryRead(folder[name]) is { Length: >= Length / 2 } kept && kept.All(char.IsAsciiLetterOrDigit)
            ? kept
            : null;
    }

    private static string Made() => RandomNumberGenerator.GetHexString(Length, lowercase: true);

    private static string Write(StateFolder folder, string name, string token)
    {
        folder.Save(name, stream => stream.Write(Encoding.ASCII.GetBytes(token)));
        return token;
    }

    private static string? TryRead(string path)
    {
        try
        {
            return File.ReadAllText(path).Trim();
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            return null;
        }
    }
}
