using System.Globalization;
using System.Text.Json.Serialization;
using ProstheticController.Service.State;

namespace ProstheticController.Service.Records;

/// <param name="Cause"><c>fault</c>, <c>stop</c> or <c>button</c>.</param>
public sealed record SavedBox(string Name, DateTimeOffset At, string Cause, long Bytes)
{
    /// <summary>In words, such as what the fault was. Null for one that the first release saved.</summary>
    [JsonInclude]
    internal string? Reason { get; init; }
}

/// <summary>What the names of the black boxes do not tell. Each file has its reason too, but only at its end.</summary>
/// <param name="Reasons">By the name of the file.</param>
/// <param name="Order">As they were saved, which their dates do not show on a board that has lost the time.</param>
internal sealed record BoxList(Dictionary<string, string> Reasons, string[]? Order = null)
{
    public const string FileName = "black-boxes.json";

    public static BoxList In(StateFolder folder)
    {
        try
        {
            return folder.Read<BoxList>(FileName) ?? new([]);
        }
        catch (InputException)
        {
            return new([]);
        }
    }

    public BoxList Before(BoxList later) =>
        new(
            later.Reasons.UnionBy(Reasons, each => each.Key).ToDictionary(),
            [.. (Order ?? []).Except(later.Order ?? []), .. later.Order ?? []]
        );
}

/// <summary>One wearer's black boxes, within a quota.</summary>
internal sealed class BoxShelf(StateFolder folder, long quotaBytes)
{
    public const string Fault = "fault";
    private const string Prefix = "black-box-";
    private const string TimeFormat = "yyyyMMdd'T'HHmmss.fff'Z'";

    /// <summary>Newest first.</summary>
    public SavedBox[] Saved()
    {
        var list = BoxList.In(folder);
        return
        [
            .. from file in new DirectoryInfo(folder.Path).EnumerateFiles($"{Prefix}*.bdf")
            let parts = Path.GetFileNameWithoutExtension(file.Name)[Prefix.Length..].Split('-')
            let at = DateTimeOffset.TryParseExact(
                parts[0],
                TimeFormat,
                CultureInfo.InvariantCulture,
                DateTimeStyles.AssumeUniversal,
                out DateTimeOffset named
            )
                ? named
                : file.LastWriteTimeUtc
            orderby Array.IndexOf(list.Order ?? [], file.Name) descending, at descending
            select new SavedBox(file.Name, at, parts[^1], file.Length)
            {
                Reason = list.Reasons.GetValueOrDefault(file.Name),
            },
        ];
    }

    /// <exception cref="Refusal">There is none of that name.</exception>
    public string PathOf(string name) =>
        Saved().Any(box => box.Name == name)
            ? folder[name]
            : throw Refusal.NotFound($"there is no black box {InputException.Quote(name)}");

    public SavedBox Add(MemoryStream content, string cause, string reason, DateTimeOffset now)
    {
        MakeRoom(content.Length);
        string name = $"{Prefix}{now.UtcDateTime.ToString(TimeFormat, CultureInfo.InvariantCulture)}-{cause}.bdf";
        var added = new SavedBox(name, now, cause, content.Length) { Reason = reason };
        SavedBox[] all = [.. Saved().Where(box => box.Name != name).Reverse(), added];
        folder.Save(name, content.WriteTo);
        folder.Write(
            BoxList.FileName,
            new BoxList(
                all.Where(box => box.Reason is not null).ToDictionary(box => box.Name, box => box.Reason!),
                [.. all.Select(box => box.Name)]
            )
        );
        return added;
    }

    /// <summary>The oldest go first, and faults before what a person has asked for, since a poor link makes many.</summary>
    private void MakeRoom(long bytes)
    {
        SavedBox[] saved = Saved();
        long excess =
            bytes <= quotaBytes
                ? saved.Sum(box => box.Bytes) + bytes - quotaBytes
                : throw new IOException("it is larger than its whole quota; raise black_box_mb");
        foreach (SavedBox box in saved.Reverse().OrderBy(box => box.Cause != Fault).TakeWhile(_ => excess > 0))
        {
            folder.Remove(box.Name);
            excess -= box.Bytes;
        }
    }
}
