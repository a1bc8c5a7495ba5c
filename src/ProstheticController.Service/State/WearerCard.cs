namespace ProstheticController.Service.State;

internal enum Side
{
    Right,
    Left,
}

/// <summary>Who wears the limb. Programs read these names, so they are only ever added to.</summary>
/// <param name="Name">Empty until it is given.</param>
/// <param name="CountsTowardsThumb">With the palm down and electrode 1 on top, electrode 2 lies on the thumb's side of it.</param>
internal sealed record WearerDetails(string Name, Side Side = Side.Right, bool CountsTowardsThumb = true)
{
    public static WearerDetails Unknown { get; } = new("");

    /// <summary>Puts the wearer's name, as far as it is letters and digits, before that of a file.</summary>
    public string FileName(string name) => GivenName.InFileName(Name) is [_, ..] own ? $"{own}-{name}" : name;
}

/// <summary>Keeps the wearer's details.</summary>
internal sealed class WearerCard(StateFolder folder)
{
    public const string FileName = "wearer.json";

    private readonly Lock _changing = new();
    private volatile WearerDetails _details = WearerDetails.Unknown;

    public WearerDetails Details => _details;

    /// <summary>For a list, in which a wearer whose file cannot be read has no name.</summary>
    public static WearerDetails In(StateFolder folder)
    {
        try
        {
            return folder.Read<WearerDetails>(FileName) ?? WearerDetails.Unknown;
        }
        catch (InputException)
        {
            return WearerDetails.Unknown;
        }
    }

    /// <summary>The limb needs no name, so a damaged file is only told of.</summary>
    /// <exception cref="InputException">It is newer than this program.</exception>
    public void Read(Action<string> note)
    {
        try
        {
            _details = folder.Read<WearerDetails>(FileName) ?? WearerDetails.Unknown;
        }
        catch (InputException error) when (!error.IsTooNew)
        {
            note($"{error.Cause}; enter the wearer's name again");
        }
    }

    /// <exception cref="InputException">The name will not do.</exception>
    public void Change(WearerDetails details)
    {
        details = details with { Name = details.Name.Trim() is [] ? "" : GivenName.Checked(details.Name, "a wearer") };
        lock (_changing)
        {
            folder.Write(FileName, details);
            _details = details;
        }
    }
}
