using System.Text.Json.Serialization;
using ProstheticController.Decoding.Profiles;
using ProstheticController.Schemes;

namespace ProstheticController.Service.State;

/// <param name="Id">Made from its content, and so fit to name a file. The name that a person gave is only ever text.</param>
public sealed record ShelvedProfile(
    string Id,
    string Name,
    string Summary,
    DateTimeOffset Added,
    string By,
    bool HasRecordings
)
{
    /// <summary>A check-in made it, so it may give way when the shelf is full.</summary>
    public bool IsCheckIn { get; init; }

    /// <summary>What it was taught. The first release did not keep this.</summary>
    [JsonInclude]
    internal string[]? Motions { get; init; }

    /// <summary>The percentage of right decisions on repetitions that it had not seen, where that is known.</summary>
    [JsonInclude]
    internal double? Score { get; init; }

    /// <summary>The same for each motion that has been through a review.</summary>
    [JsonInclude]
    internal Dictionary<string, double>? Scores { get; init; }

    /// <summary>The service was started with it.</summary>
    internal bool IsConfigured => By == ProfileShelf.Configured;

    internal bool IsDemo => IsConfigured && Name == ProfileShelf.Demo;

    /// <summary>A motion that was not recorded again keeps the score that it had, or counts as the whole earlier profile did.</summary>
    /// <param name="earlier">The profile that this one has its other motions from.</param>
    internal ShelvedProfile Scored(IEnumerable<KeyValuePair<string, double>> reviewed, ShelvedProfile? earlier)
    {
        Dictionary<string, double> scores = new(reviewed);
        string[] kept =
        [
            .. (Motions ?? [])
                .Append(Recordings.Motions.Rest)
                .Intersect([Recordings.Motions.Rest, .. earlier?.Motions ?? []])
                .Except(scores.Keys),
        ];
        double[] all =
        [
            .. scores.Values,
            .. kept.Select(motion =>
                    earlier?.Scores?.TryGetValue(motion, out double own) == true ? own : earlier?.Score
                )
                .OfType<double>(),
        ];
        scores = scores.Concat(earlier?.Scores?.Where(each => kept.Contains(each.Key)) ?? []).ToDictionary();
        return all is [] ? this : this with { Score = all.Average(), Scores = scores.Count > 0 ? scores : null };
    }

    internal ShelvedProfile Describing(Profile profile) =>
        this with
        {
            Motions = Scheme.MotionsOf(profile),
            Score = Score ?? Scheme.Of(profile).HeldOutScore,
        };
}

/// <param name="Origin">Stands for the profile and source that the service was started with.</param>
/// <param name="Used">The profile in use, and then those before it.</param>
/// <param name="Aside">The same for each other origin that the service has had.</param>
/// <param name="IsUnsure">The record of which was in use has been lost, and nobody has chosen one since.</param>
public sealed record ShelfIndex(
    string Origin,
    string[] Used,
    ShelvedProfile[] Profiles,
    Dictionary<string, string[]> Aside,
    bool IsUnsure = false
)
{
    /// <summary>For each origin, the profile that is kept to fall back on. Null until there is one.</summary>
    [JsonInclude]
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    internal Dictionary<string, string>? FallBacks { get; init; }

    internal bool IsWhole() =>
        Profiles.All(each => each?.Id.All(char.IsAsciiHexDigit) == true)
        && Used.All(id => Profiles.Any(each => each.Id == id))
        && Aside.Values.All(used => used is not null);
}
