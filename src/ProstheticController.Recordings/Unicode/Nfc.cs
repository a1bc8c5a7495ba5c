using System.Globalization;
using System.Text;

namespace ProstheticController.Recordings.Unicode;

/// <summary>
/// Unicode's composed form (Normalization Form C). Under invariant globalization <see cref="string.Normalize()"/>
/// returns its text unchanged. The table is read at first use; make_table.py remakes it.
/// </summary>
internal static class Nfc
{
    // A Hangul syllable is a lead, a vowel and perhaps a tail, and its code is worked out from theirs.
    private const int FirstSyllable = 0xAC00;
    private const int FirstLead = 0x1100;
    private const int FirstVowel = 0x1161;
    private const int NoTail = 0x11A7;
    private const int Leads = 19;
    private const int Vowels = 21;
    private const int Tails = 28;

    private static readonly Dictionary<int, int> CombiningClasses = [];
    private static readonly Dictionary<int, int[]> Decompositions = [];
    private static readonly Dictionary<(int, int), int> Compositions = [];

    static Nfc()
    {
        using var table = new StreamReader(typeof(Nfc).Assembly.GetManifestResourceStream("table.txt")!);
        while (table.ReadLine() is { } line)
        {
            if (line.StartsWith('#'))
            {
                continue;
            }

            string[] cells = line.Split(';');
            int code = Hex(cells[0]);
            CombiningClasses[code] = int.Parse(cells[1], CultureInfo.InvariantCulture);
            if (cells[2] is not "")
            {
                Decompositions[code] = [.. cells[2].Split(' ').Select(Hex)];
            }

            if (cells[3] is "C")
            {
                Compositions[(Decompositions[code][0], Decompositions[code][1])] = code;
            }
        }

        static int Hex(string digits) => int.Parse(digits, NumberStyles.HexNumber, CultureInfo.InvariantCulture);
    }

    /// <summary>Half a surrogate pair is kept as it is.</summary>
    public static string Of(string text)
    {
        var composed = new StringBuilder(text.Length);
        foreach (int code in Compose(WithMarksInOrder(CodePoints(text).SelectMany(Decompose))))
        {
            composed.Append(code <= char.MaxValue ? $"{(char)code}" : char.ConvertFromUtf32(code));
        }

        return composed.ToString();
    }

    private static IEnumerable<int> CodePoints(string text)
    {
        for (int at = 0; at < text.Length; at++)
        {
            yield return char.IsSurrogatePair(text, at) ? char.ConvertToUtf32(text, at++) : text[at];
        }
    }

    /// <summary>Hangul syllables stay whole, since they would only be put together again.</summary>
    private static IEnumerable<int> Decompose(int code) =>
        Decompositions.TryGetValue(code, out int[]? parts) ? parts.SelectMany(Decompose) : [code];

    /// <summary>Sorts the marks after each letter by their class. Those of one class keep their order.</summary>
    private static IEnumerable<int> WithMarksInOrder(IEnumerable<int> codes)
    {
        int letters = 0;
        return codes
            .Select(code => (Code: code, Letter: ClassOf(code) == 0 ? ++letters : letters))
            .OrderBy(each => (each.Letter, ClassOf(each.Code)))
            .Select(each => each.Code);
    }

    private static List<int> Compose(IEnumerable<int> codes)
    {
        List<int> composed = [];
        int letterAt = -1;
        foreach (int code in codes)
        {
            // A mark that was left in between blocks another of its class, and any letter.
            bool reachesLetter =
                letterAt >= 0 && (letterAt == composed.Count - 1 || ClassOf(composed[^1]) < ClassOf(code));
            if (reachesLetter && Join(composed[letterAt], code) is { } joined)
            {
                composed[letterAt] = joined;
                continue;
            }

            letterAt = ClassOf(code) == 0 ? composed.Count : letterAt;
            composed.Add(code);
        }

        return composed;
    }

    private static int? Join(int first, int second) =>
        (first, second) switch
        {
            (>= FirstLead and < FirstLead + Leads, >= FirstVowel and < FirstVowel + Vowels) => FirstSyllable
                + ((((first - FirstLead) * Vowels) + second - FirstVowel) * Tails),
            (>= FirstSyllable and < FirstSyllable + (Leads * Vowels * Tails), > NoTail and < NoTail + Tails)
                when (first - FirstSyllable) % Tails == 0 => first + second - NoTail,
            _ => Compositions.TryGetValue((first, second), out int joined) ? joined : null,
        };

    /// <summary>Zero for a letter, and for whatever else marks cannot move past.</summary>
    private static int ClassOf(int code) => CombiningClasses.GetValueOrDefault(code);
}
