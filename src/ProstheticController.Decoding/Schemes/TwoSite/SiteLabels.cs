using ProstheticController.Recordings;

namespace ProstheticController.Schemes;

/// <summary>The labels of a two-site profile: rest, the one that opens, and the one that closes.</summary>
internal static class SiteLabels
{
    public const int Rest = 0;
    public const int Opening = 1;
    public const int Closing = 2;

    // By the custom of the clinic, the extensors open the hand and the flexors close it.
    private static readonly string[] OpeningWords = ["open", "ext", "supinat", "ulnar"];
    private static readonly string[] ClosingWords = ["clos", "flex", "pronat", "radial", "grip", "fist"];

    /// <summary>Where the names do not tell, the first of two opens. A lone motion is given the hand's other way.</summary>
    /// <param name="motions">One or two.</param>
    public static string[] Of(string[] motions) =>
        motions switch
        {
            [string only] when Opens(only) > 0 => [Motions.Rest, only, Motions.HandClose],
            [string only] => [Motions.Rest, Motions.HandOpen, only],
            _ => [Motions.Rest, .. motions.OrderByDescending(Opens)],
        };

    private static int Opens(string label)
    {
        int Says(string[] words) => words.Any(word => label.Contains(word, StringComparison.OrdinalIgnoreCase)) ? 1 : 0;
        return Says(OpeningWords) - Says(ClosingWords);
    }
}
