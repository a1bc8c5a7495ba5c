using ProstheticController.Recordings;

namespace ProstheticController.Tests.Recordings;

public sealed class NfcTests
{
    /// <summary>The expected texts are from Python 3.15's <c>unicodedata.normalize</c>.</summary>
    [Theory]
    [InlineData("ferme\u0301e", "ferm\u00E9e")] // An accent
    [InlineData("a\u0302\u0323", "\u1EAD")] // Marks out of order
    [InlineData("\u1E0B\u0323", "\u1E0D\u0307")] // A composed letter that must give up its mark
    [InlineData("a\u0305\u0301", "a\u0305\u0301")] // A mark blocked by one of its class
    [InlineData("\u0301e", "\u0301e")] // A mark with no letter
    [InlineData("\u212B", "\u00C5")] // The angstrom sign
    [InlineData("\u0958", "\u0915\u093C")] // Never composed
    [InlineData("\u0B47\u0B3E", "\u0B4B")] // Two letters
    [InlineData("\u304B\u3099", "\u304C")] // Kana
    [InlineData("\u1109\u1169\u11AB", "\uC190")] // Hangul
    [InlineData("\uC190\u11AB", "\uC190\u11AB")] // A syllable that has its tail
    [InlineData("\uFB01", "\uFB01")] // A ligature
    [InlineData("\U000105D2\u0307", "\U000105C9")] // New in Unicode 16
    public void A_label_is_composed_as_Unicode_says(string text, string composed) =>
        Assert.Equal(composed, Labels.Composed(text));

    [Fact]
    public void Half_a_surrogate_pair_is_kept() => Assert.Equal("\u00E9\uD800", Labels.Composed("e\u0301\uD800"));
}
