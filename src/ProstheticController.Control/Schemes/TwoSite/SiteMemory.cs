using System.Text.Json;
using System.Text.Json.Serialization;
using ProstheticController.Control.Movement;

namespace ProstheticController.Schemes;

internal enum ContractionPhase
{
    Relaxed,

    /// <summary>It may yet turn out to be a switch, so nothing moves.</summary>
    Starting,
    Moving,
    CoContracted,

    /// <summary>It has switched, or failed to. Nothing moves until the wearer has relaxed.</summary>
    Spent,
}

/// <summary>All that two-site control carries from one step to the next. A black box notes it, so that a replay can start from it.</summary>
internal record struct SiteMemory
{
    /// <summary>The one that has been switched to.</summary>
    public int Joint { get; set; }

    public ContractionPhase Phase { get; set; }

    /// <summary>Since the wearer relaxed, began to contract, or co-contracted.</summary>
    public double Ms { get; set; }

    /// <summary>How long no site has been on.</summary>
    public double QuietMs { get; set; }

    /// <summary>The opening site, or the single one.</summary>
    public SiteTrack Open { get; set; }

    public SiteTrack Close { get; set; }

    /// <summary>This contraction closes, or the latest did.</summary>
    public bool Closes { get; set; }

    /// <summary>It rose fast under four-channel control, and so works the next joint.</summary>
    public bool IsFast { get; set; }

    /// <summary>The limb was held or the signal in doubt for a part of it, so it switches nothing.</summary>
    public bool IsDoubtful { get; set; }

    /// <summary>It began with the hand fully open, so it may choose a grip.</summary>
    public bool BeganOpen { get; set; }

    /// <summary>An opening pulse has just gone before, and could be the first of an open-open.</summary>
    public bool FollowsPulse { get; set; }

    /// <summary>Returns null if the text is damaged.</summary>
    public static SiteMemory? Parse(string text)
    {
        try
        {
            SiteMemory memory = JsonSerializer.Deserialize(text, SiteMemoryJson.Default.SiteMemory);
            return memory.Joint >= 0 && memory.Joint < Limb.Names.Length && Enum.IsDefined(memory.Phase)
                ? memory
                : null;
        }
        catch (JsonException)
        {
            return null;
        }
    }

    public readonly string ToJson() => JsonSerializer.Serialize(this, SiteMemoryJson.Default.SiteMemory);
}

[JsonSourceGenerationOptions(
    PropertyNamingPolicy = JsonKnownNamingPolicy.SnakeCaseLower,
    UseStringEnumConverter = true,
    NumberHandling = JsonNumberHandling.AllowNamedFloatingPointLiterals
)]
[JsonSerializable(typeof(SiteMemory))]
internal sealed partial class SiteMemoryJson : JsonSerializerContext;
