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

/// <summary>A secret for each role, made at first start. Deleting its file gets a new one at the next.</summary>
internal sealed class Tokens(StateFolder folder)
{
    /// <summary>In hexadecimal digits: 192 bits.</summary>
    private const int Length = 48;

    private readonly Dictionary<Role, string> _tokens = Enum.GetValues<Role>()
        .ToDictionary(role => role, role => Keep(folder, FileName(role)));

    public string this[Role role] => _tokens[role];

    public static string FileName(Role role) => role == Role.Prosthetist ? "token" : "wearer-token";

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

    /// <summary>One that is short enough to guess, unreadable, or open to others is replaced.</summary>
    private static string Keep(StateFolder folder, string name)
    {
        const UnixFileMode Others = UnixFileMode.GroupRead | UnixFileMode.OtherRead;
        bool isPrivate =
            File.Exists(folder[name])
            && (OperatingSystem.IsWindows() || (File.GetUnixFileMode(folder[name]) & Others) == 0);
        if (isPrivate && TryRead(folder[name]) is { Length: >= Length / 2 } kept && kept.All(char.IsAsciiLetterOrDigit))
        {
            return kept;
        }

        string made = RandomNumberGenerator.GetHexString(Length, lowercase: true);
        folder.Save(name, stream => stream.Write(Encoding.ASCII.GetBytes(made)));
        return made;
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
